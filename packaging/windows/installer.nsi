; Installs for one user, so that no administrator is needed.
; Silent: /S, with /DESKTOP for the desktop shortcut. Silent uninstall: /S, with /PURGE to delete the player's data too.
Target amd64-unicode
RequestExecutionLevel user
ManifestDPIAware true
SetCompressor /SOLID lzma
; Otherwise a silent install would pass over a file that it cannot write, and report success.
AllowSkipFiles off

!include MUI2.nsh
!include FileFunc.nsh
!include Sections.nsh

!define ENTRY "Software\Microsoft\Windows\CurrentVersion\Uninstall\@ID@"
; The new files wait here until all are whole, so that a full disk cannot spoil the installed version.
!define NEW "$INSTDIR\unpacking"
; The old files go here, on the same drive, from where they can be put back.
!define OLD "$INSTDIR\replaced"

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

; A program that is running, as it is beside each game, cannot be deleted. It can be moved to the folder of temporary files.
!macro Discard PATH
  Delete "${PATH}"
  ${If} ${FileExists} "${PATH}"
    GetTempFileName $0
    Delete $0
    Rename "${PATH}" $0
  ${EndIf}
!macroend

; Replace swaps one file for its new version. If it cannot, it leaves the old one in place and fails the install.
!macro Replace NAME
  CreateDirectory "${OLD}"
  ; The name is a new one each time, since a program from an earlier upgrade may still be running from here.
  GetTempFileName $1 "${OLD}"
  Delete $1
  ; A virus scanner may hold either file for a moment.
  ${For} $2 1 10
    Rename "$INSTDIR\${NAME}" $1
    Rename "${NEW}\${NAME}" "$INSTDIR\${NAME}"
    ${IfNot} ${FileExists} "${NEW}\${NAME}"
      ${ExitFor}
    ${EndIf}
    Sleep 500
  ${Next}
  ${If} ${FileExists} "${NEW}\${NAME}"
    Rename $1 "$INSTDIR\${NAME}"
    Abort "${NAME} is in use by another program. Restart the computer, and run this again."
  ${EndIf}
  !insertmacro Discard $1
!macroend

!macro RemoveWorkFolders
  RMDir /r "${NEW}"
  RMDir /r "${OLD}"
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
  SetOutPath "${NEW}"
  ; makensis on Windows splits a path only at a backslash.
  File /r "@NAME@\*"
  SetOutPath "$INSTDIR"
  !insertmacro Replace porthole.exe
  !insertmacro Replace porthole-cli.exe
  !insertmacro Replace LICENSE.txt
  !insertmacro Replace THIRD-PARTY-NOTICES.txt
  !insertmacro RemoveWorkFolders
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

Function .onInstFailed
  SetOutPath "$INSTDIR" ; the current folder cannot be removed
  !insertmacro RemoveWorkFolders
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
  !insertmacro Discard "$INSTDIR\porthole.exe"
  !insertmacro Discard "$INSTDIR\porthole-cli.exe"
  !insertmacro RemoveWorkFolders
  Delete "$INSTDIR\LICENSE.txt"
  Delete "$INSTDIR\THIRD-PARTY-NOTICES.txt"
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\@NAME@.lnk"
  Delete "$DESKTOP\@NAME@.lnk"
  DeleteRegKey HKCU "${ENTRY}"
  ; The window writes this at each start, to give its notifications a name and an icon.
  DeleteRegKey HKCU "Software\Classes\AppUserModelId\@ID@"
SectionEnd

Function un.onInit
  !insertmacro SelectIfGiven /PURGE ${Purge}
FunctionEnd
