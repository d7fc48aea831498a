site_name: Meniscus
site_description: Liquid-vapour flow by the pseudopotential lattice Boltzmann method
site_dir: build/site
use_directory_urls: false
exclude_docs: |
  /requirements.txt
hooks: [tools/site_home.py]
plugins: [search, offline]
theme:
  name: material
  font: false
  features: [navigation.sections, content.code.copy, search.highlight]
markdown_extensions:
  - pymdownx.superfences
  - toc:
      permalink: true
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn
nav:
  - Home: index.md
  - Starting: [installing.md, tutorial.md, units.md, python.md, plotting.md]
  - Setting up a case:
      [case-file.md, images.md, meshes.md, sides.md, porous.md, heat.md, boiling.md, lattice-units.md]
  - Running: [files.md, clusters.md, gpus.md, performance.md]
  - Method and accuracy: [method.md, invariant-scheme.md, validation.md, evaporation.md]
  - Developing: [building.md, api.md, architecture.md, contributing.md]
