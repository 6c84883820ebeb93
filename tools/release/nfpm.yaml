# Paths are relative to one target's unpacked archive.
name: satkit
version: ${VERSION}
arch: ${GOARCH}
section: graphics
priority: optional
maintainer: The satkit project
license: MIT
description: |
  brighten, amplify, mix and convert pictures and sound without wrapping around
  satimg and sataudio run saturating filters over files, folders and pipes.
contents:
  - {src: satimg, dst: /usr/bin/satimg}
  - {src: sataudio, dst: /usr/bin/sataudio}
  - {src: man/*, dst: /usr/share/man/man1/}
  - {src: completion/satimg.bash, dst: /usr/share/bash-completion/completions/satimg}
  - {src: completion/sataudio.bash, dst: /usr/share/bash-completion/completions/sataudio}
  - {src: completion/_*, dst: /usr/share/zsh/vendor-completions/}
  - {src: completion/*.fish, dst: /usr/share/fish/vendor_completions.d/}
  - {src: LICENSE, dst: /usr/share/doc/satkit/copyright}
  - {src: README.md, dst: /usr/share/doc/satkit/README.md}
  - {src: docs, dst: /usr/share/doc/satkit/docs, type: tree}
  - {src: licences, dst: /usr/share/doc/satkit/licences, type: tree}
