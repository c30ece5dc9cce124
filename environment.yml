# conda env create -f environment.yml, from this folder.
name: rslkit
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - anywidget>=0.9
  - fonttools>=4.50
  - ipykernel>=6.29
  - ipywidgets>=8.1
  - jinja2>=3.1
  - jupyter_client>=8.6
  - jupyterlab>=4.2
  - matplotlib>=3.9
  - nbconvert>=7.16
  - nbformat>=5.10
  - numba>=0.60
  - numpy>=2.0
  - openpyxl>=3.1
  - papermill>=2.6
  - pillow>=10
  - platformdirs>=4
  - pydantic>=2.8
  - rich>=13
  - scipy>=1.13
  - tomlkit>=0.13
  - typer>=0.29
  - pip
  - pip:
      - pypandoc-binary>=1.15
      - typst>=0.14
      - .
