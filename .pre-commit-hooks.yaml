# Types flow between files, so each hook reads the whole project and is given no file names.
# pre-commit sets PRE_COMMIT, which turns on --tracked.
- id: typesat-check
  name: typesat check
  description: Report type conflicts.
  entry: typesat check
  language: node
  language_version: system
  files: (\.pyi?|\.ipynb|(^|/)pyproject\.toml)$
  pass_filenames: false
- id: typesat-annotate
  name: typesat annotate
  description: Write the inferred types into the source.
  entry: typesat annotate --write
  language: node
  language_version: system
  files: (\.pyi?|\.ipynb|(^|/)pyproject\.toml)$
  pass_filenames: false
