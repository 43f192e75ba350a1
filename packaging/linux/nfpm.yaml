name: porthole
version: "@VERSION@"
release: "@BUILD@"
arch: ${ARCH}
section: games
maintainer: The @NAME@ authors
homepage: "@WEBSITE@"
license: MIT
description: |
  @SUMMARY@
  Updates, logs in to and starts Toontown Rewritten, The Legend of Pirates
  Online, Corporate Clash and self-hosted servers. It is not affiliated with
  any game.

overrides:
  deb:
    depends: ["libc6 (>= ${GLIBC})", libgl1, libx11-6, libxcursor1, libxi6, libxinerama1, libxrandr2, libxxf86vm1, ca-certificates]
    recommends: [xdg-utils, gnome-keyring | kwalletmanager | keepassxc]
    suggests: [wine]
  rpm:
    # Libraries go by their own names, which every distribution's packages provide.
    depends:
      - libc.so.6(GLIBC_${GLIBC})(64bit)
      - libGL.so.1()(64bit)
      - libX11.so.6()(64bit)
      - libXcursor.so.1()(64bit)
      - libXi.so.6()(64bit)
      - libXinerama.so.1()(64bit)
      - libXrandr.so.2()(64bit)
      - libXxf86vm.so.1()(64bit)
      - ca-certificates
    recommends: [xdg-utils]
  archlinux:
    depends: ["glibc>=${GLIBC}", libglvnd, libx11, libxcursor, libxi, libxinerama, libxrandr, libxxf86vm, ca-certificates, xdg-utils]

archlinux:
  packager: The @NAME@ authors

# package.sh adds a line for each file. A whole tree would make the package own /usr/bin.
contents:
  - { dst: /usr/share/doc/porthole, type: dir }
