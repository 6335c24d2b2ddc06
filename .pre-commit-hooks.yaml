# One process checks all staged files, so that each product is read once and
# no two processes fix the same file.
- id: wixcond
  name: wixcond
  description: Find mistakes in the conditions of WiX and WPKG source.
  entry: wixcond-check --ignore-unknown
  language: golang
  files: &files '(?i)\.((wxs|wxi|wix)(\.\w+)?|xml)$'
  require_serial: true

- id: wixcond-fix
  name: wixcond --fix
  description: Apply the fixes that keep the evident meaning, and report the rest.
  entry: wixcond-check --ignore-unknown --fix
  language: golang
  files: *files
  require_serial: true
