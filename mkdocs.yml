site_name: pysat-zdd
theme:
  name: material
  font: false
  features: [content.code.copy, navigation.sections]
validation:
  omitted_files: warn
  anchors: warn
markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - pymdownx.snippets:
      check_paths: true
  - toc:
      permalink: true
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            heading_level: 3
            members_order: source
            docstring_section_style: list
            filters: ["!^_", "!^init$"]
            separate_signature: true
            show_bases: false
            show_root_full_path: false
            show_root_heading: true
            show_source: false
nav:
  - Overview: index.md
  - tutorial.md
  - Guides:
      - best.md
      - modelling.md
      - explaining.md
      - models.md
      - preprocessing.md
      - proofs.md
      - cluster.md
      - solver.md
      - cpmpy.md
  - Reference:
      - api.md
      - commands.md
      - formats.md
      - techniques.md
      - engines.md
      - limits.md
      - benchmarks.md
      - glossary.md
      - changelog.md
  - Design:
      - architecture.md
      - arguments.md
      - symmetry.md
      - circuits.md
      - diagrams.md
