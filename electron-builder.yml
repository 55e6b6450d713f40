appId: org.caremap.workbench
productName: Caremap
icon: electron/icon.png
directories:
  output: dist

files:
  - out/main
  - out/preload
  - out/renderer
  - examples
  - electron/icon.png
  # The app runs on Electron's own Node.
  - '!node_modules/node{,-*}{,/**}'

# Workers load WebAssembly and SQLite's addon by path, which is surest with plain files.
asar: false
# better-sqlite3 ships Node-API binaries for every platform.
npmRebuild: false
publish: null

fileAssociations:
  - ext: caremap
    name: Caremap project
    description: Caremap project
    mimeType: application/x-caremap
    role: Editor

linux:
  target: [AppImage, tar.gz]
  category: Development;Electronics
  executableName: caremap-workbench
appImage:
  # By default the desktop entry has --no-sandbox.
  executableArgs: []
mac:
  target: dmg
  category: public.app-category.developer-tools
  # Apple silicon runs no unsigned code, so it is signed ad hoc. The hardened runtime would refuse such libraries.
  identity: '-'
  hardenedRuntime: false
win:
  target: nsis
nsis:
  oneClick: false
  # File associations need an installation for all users.
  perMachine: true
