# shellcheck shell=bash
# Sourced by the scripts. It sets `root`, `python` and `private_python`, and activates the checkout's conda
# environment if there is one. That is .conda, a folder or a link, which scripts/setup makes.
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd -P)

# As `conda activate`, which needs a shell that conda has set up. The compilers' hooks read unset variables.
activate() {
  local hook
  export CONDA_PREFIX=$1 PATH=$1/bin:$PATH
  set +eu
  for hook in "$1"/etc/conda/activate.d/*.sh; do
    # shellcheck source=/dev/null
    [[ ! -f $hook ]] || . "$hook" >/dev/null
  done
  set -eu
}

choose_environment() {
  python=/usr/bin/python3
  if [[ -x $root/.conda/bin/python ]]; then
    python=$(cd "$root/.conda" && pwd -P)/bin/python
    [[ $(command -v python) == "$python" ]] || activate "${python%/bin/python}"
  fi
  python=${MDMC_PYTHON:-$python}
  # shellcheck disable=SC2034
  private_python=${MDMC_PEERS:-$root/python/.peers}/bin/python
}

# Installs what the groups lack. That may make the environment.
setup() {
  "$root/scripts/setup" "$@" || return
  choose_environment
}

# Prints the comment at the top of the running script.
usage() {
  sed -n -E -e '1d' -e '/^#/!q' -e 's/^# ?//p' "$0" >&2
  exit 2
}

choose_environment
