# All that builds, runs and tests mdmc, with no need for root. The scripts make this environment where they need it.
# By hand: conda env create --file environment.yml && conda activate mdmc
name: mdmc
channels:
  - conda-forge
  - nodefaults
dependencies:
  # Building
  - cxx-compiler
  - cmake >=3.21
  - ninja
  - git
  - cli11
  - eigen
  - fast_float
  - fmt
  - howardhinnant_date
  - libarchive
  - libhwy
  - libiconv
  - libutf8proc
  - nlohmann_json
  - pugixml
  - tbb-devel
  - yaml-cpp
  - zlib
  # Figures, and the peers of the quickstart. The other peers come from PyPI, whose wheels lag behind Python.
  - python >=3.10,<3.14
  - pip
  - jinja2
  - matplotlib-base
  - networkx
  - python-igraph
  - scipy
  # Tests
  - benchmark
  - gmock
  - gtest
  - pytest
  - selenium
