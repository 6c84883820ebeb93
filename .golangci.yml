version: "2"
run:
  allow-parallel-runners: true
linters:
  default: standard
  enable:
    - errorlint
    - gocritic
    - nolintlint
    - revive
    - unconvert
    - usetesting
  settings:
    gocritic:
      # Chunk names have spaces in them, and tests may index what they know is there.
      disabled-checks: [mapKey, offBy1]
    staticcheck:
      checks: [all, -QF1010] # it would print samples as text
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    generated: strict
    rules:
      # A generator reads as assembly only with avo's instructions unqualified.
      - path: tools/asmgen/
        text: dot.imports
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
formatters:
  enable:
    - gofmt
    - goimports
