# conda env create --file environment.yml && conda activate potherm && pip install --no-deps .
name: potherm
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python>=3.11
  - openfoam>=1912
  - gxx  # for `potherm setup`, since that OpenFOAM is miscompiled
  - anyascii>=0.3.2
  - ezdxf>=1.1
  - fluids>=1.0.23
  - python-gmsh>=4.13
  - ht>=1.0.4
  - jinja2>=3.1
  - matplotlib-base>=3.9
  - meshio>=5.3.5
  - numpy>=2.0.1
  - openpyxl>=3.1
  - pandas>=2.2.3
  - pillow>=10.1
  - pvlib>=0.11
  - pydantic>=2.11.10
  - pyvista>=0.47
  - pyyaml>=6.0
  - rich>=13.7
  - scikit-fem>=10.0
  - scipy>=1.14
  - shapely>=2.1
  - threadpoolctl>=3.5
  - typer>=0.19.2
  - pip
  - pip:
      - foamlib>=1.7
      - iapws>=1.5.3
      - pyfoam>=2023.7
      - snakemake>=9.21.1,<9.28
      - snakemake-executor-plugin-slurm>=2.4,<2.9
