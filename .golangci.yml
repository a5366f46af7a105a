version: "2"
linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - errorlint
    - gocognit
    - gocritic
    - intrange
    - misspell
    - nolintlint
    - revive
    - thelper
    - unconvert
    - unparam
    - usetesting
  settings:
    # The floors of docs/packages.md.
    depguard:
      rules:
        ground-floor:
          list-mode: lax
          files: ["${base-path}/internal/**"]
          allow: [example.com/simstudy/internal]
          deny:
            - {pkg: example.com/simstudy, desc: nothing under internal imports a public package}
        outsiders:
          list-mode: lax
          files: ["**/estimator/livuong/**", "**/examples/**"]
          deny:
            - {pkg: example.com/simstudy/internal, desc: this code shows that the public API is enough}
    errcheck:
      exclude-functions:
        - (*strings.Builder).WriteString
    staticcheck:
      # QF1005 would spell out math.Pow in the tests that follow a formula.
      checks: [all, -QF1005]
    gocritic:
      enabled-checks: [ruleguard]
      settings:
        ruleguard:
          rules: ${base-path}/internal/lint/rules.go
          failOn: all
    gocognit:
      min-complexity: 30
formatters:
  enable:
    - gofmt
    - goimports
  settings:
    goimports:
      local-prefixes:
        - example.com/simstudy
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
