; Installs for one user, so that no administrator is needed.
; Silent: /S, with /DESKTOP for the desktop shortcut. Silent uninstall: /S, with /PURGE to delete the player's data too.
Target amd64-unicode
RequestExecutionLevel user
ManifestDPIAware true
SetCompressor /SOLID lzma

!include MUI2.nsh
!include FileFunc.nsh
!include Sections.nsh

!define ENTRY "Software\Microsoft\Windows\CurrentVersion\Uninstall\@ID@"

Name "@NAME@"
OutFile "porthole-installer.exe"
InstallDir "$LOCALAPPDATA\Programs\@NAME@"
InstallDirRegKey HKCU "${ENTRY}" InstallLocation
BrandingText "@NAME@ @VERSION@"
!uninstfinalize 'sh sign.sh "%1"' = 0

VIProductVersion "@VERSION@.@BUILD@"
VIAddVersionKey ProductName "@NAME@"
VIAddVersionKey FileDescription "@NAME@ installer"
VIAddVersionKey FileVersion "@VERSION@"
VIAddVersionKey LegalCopyright "MIT licence"

!define MUI_ICON icon.ico
!define MUI_UNICON icon.ico
!define MUI_COMPONENTSPAGE_NODESC
!define MUI_FINISHPAGE_RUN "$INSTDIR\porthole.exe"
!insertmacro MUI_PAGE_COMPONENTS
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_COMPONENTS
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; A program that is running, as it is beside each game, cannot be deleted but can be moved.
!macro Retire PROGRAM
  Delete "$INSTDIR\${PROGRAM}"
  ${If} ${FileExists} "$INSTDIR\${PROGRAM}"
    GetTempFileName $0
    Delete $0
    Rename "$INSTDIR\${PROGRAM}" $0
  ${EndIf}
!macroend

!macro SelectIfGiven FLAG SECTION
  ${GetParameters} $0
  ClearErrors
  ${GetOptions} $0 "${FLAG}" $1
  ${IfNot} ${Errors}
    !insertmacro SelectSection ${SECTION}
  ${EndIf}
!macroend

Section "@NAME@"
  SectionIn RO
  SetOutPath "$INSTDIR"
  !insertmacro Retire porthole.exe
  !insertmacro Retire porthole-cli.exe
  ; makensis on Windows splits a path only at a backslash.
  File /r "@NAME@\*"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  CreateShortcut "$SMPROGRAMS\@NAME@.lnk" "$INSTDIR\porthole.exe"

  WriteRegStr HKCU "${ENTRY}" DisplayName "@NAME@"
  WriteRegStr HKCU "${ENTRY}" DisplayVersion "@VERSION@"
  WriteRegStr HKCU "${ENTRY}" DisplayIcon "$INSTDIR\porthole.exe"
  WriteRegStr HKCU "${ENTRY}" Publisher "The @NAME@ authors"
  WriteRegStr HKCU "${ENTRY}" InstallLocation "$INSTDIR"
  WriteRegStr HKCU "${ENTRY}" UninstallString '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${ENTRY}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${ENTRY}" NoModify 1
  WriteRegDWORD HKCU "${ENTRY}" NoRepair 1
  ${GetSize} "$INSTDIR" "/S=0K" $0 $1 $2
  WriteRegDWORD HKCU "${ENTRY}" EstimatedSize $0
SectionEnd

Section /o "A shortcut on the desktop" Desktop
  CreateShortcut "$DESKTOP\@NAME@.lnk" "$INSTDIR\porthole.exe"
SectionEnd

Function .onInit
  !insertmacro SelectIfGiven /DESKTOP ${Desktop}
FunctionEnd

; This comes first because it needs the program, which takes the passwords out of the Credential Manager.
Section /o "un.My accounts, settings and downloaded games too" Purge
  System::Call 'kernel32::SetEnvironmentVariable(t "PORTHOLE_HOME", p 0)'
  nsExec::Exec '"$INSTDIR\porthole-cli.exe" accounts forget --all'
  Pop $0
  ; That does nothing if the list of accounts is damaged. Without the list it goes by its record of the saved passwords.
  Delete "$LOCALAPPDATA\Porthole\state\accounts.json"
  nsExec::Exec '"$INSTDIR\porthole-cli.exe" accounts forget --all'
  Pop $0
  RMDir /r "$APPDATA\Porthole"
  RMDir /r "$LOCALAPPDATA\Porthole"
SectionEnd

Section "un.@NAME@"
  SectionIn RO
  !insertmacro Retire porthole.exe
  !insertmacro Retire porthole-cli.exe
  Delete "$INSTDIR\LICENSE.txt"
  Delete "$INSTDIR\THIRD-PARTY-NOTICES.txt"
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\@NAME@.lnk"
  Delete "$DESKTOP\@NAME@.lnk"
  DeleteRegKey HKCU "${ENTRY}"
SectionEnd

Function un.onInit
  !insertmacro SelectIfGiven /PURGE ${Purge}
FunctionEnd
