# Sourced by build and python, with the rig's folder as the first argument.
rig=$(realpath -m "${1:?give a folder for the rig}")
drive=$rig/prefix/drive_c

export WINEPREFIX=$rig/prefix
export WINEDEBUG=-all
export LC_ALL=C.UTF-8
# Microsoft's C runtime before Wine's; no offer to fetch Mono or Gecko; no debugger, which would hang;
# and no shortcuts on the host's desktop.
export WINEDLLOVERRIDES='ucrtbase=native,builtin;mscoree=;mshtml=;winedbg.exe=;winemenubuilder.exe='
# Windows Python must not see the host's import path or encodings.
unset DISPLAY "${!PYTHON@}"
