name: panelkit
channels:
  - conda-forge
dependencies:
  - openjdk>=17
  - maven
  - python>=3.11
  - jupyterlab=4
  - nbconvert=7
  - fontconfig
  - fonts-conda-ecosystem
