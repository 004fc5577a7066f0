# shellcheck shell=bash
# Sourced by the tests that need one of Debian's libraries built in another way.

# Usage: unpack_source INSTALLED_PACKAGE FOLDER
unpack_source() (
  mkdir -p "$2.apt/lists/partial"
  cd "$2.apt" || exit
  # A list of its own leaves the system's alone.
  # shellcheck disable=SC2016
  apt-get indextargets --format 'deb-src $(REPO_URI) $(RELEASE) $(COMPONENT)' | sort -u >sources.list
  local own=(-qq -o "Dir::Etc::SourceList=$PWD/sources.list" -o Dir::Etc::SourceParts=-
    -o "Dir::State::Lists=$PWD/lists" -o "Dir::Cache=$PWD")
  apt-get "${own[@]}" update
  apt-get "${own[@]}" --download-only source "$(dpkg-query --show --showformat='${source:Package}=${source:Version}' "$1")"
  rm -rf "$2"
  dpkg-source --no-check --extract ./*.dsc "$2"
  rm -rf "$2.apt"
)
