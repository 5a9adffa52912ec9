#!/usr/bin/env bash
# The part of check-windows that runs inside its Debian 13, with a display. Windows is Japanese here, so cp932.
set -euo pipefail
export LC_ALL=ja_JP.UTF-8 WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml,winemenubuilder.exe="
cd /okisim/project
python=/okisim/python/python.exe

fail() { echo "FAILED: $*"; exit 1; }
new_prefix() {
  [ -z "${WINEPREFIX:-}" ] || wineserver -k || true
  export WINEPREFIX=/okisim/$1
  wineboot --init >/dev/null 2>&1
  wineserver -w
}
trap 'wineserver -k || true' EXIT

echo "== tests under the Windows Python"
new_prefix build-prefix
wine "$python" -m pytest -q -p no:cacheprovider --tb=short

echo "== freeze and pack"
wine "$python" -m PyInstaller --noconfirm --log-level WARN --distpath 'Z:\okisim\frozen' --workpath 'Z:\okisim\work' build.spec
python3 packaging/make_installer.py /okisim/frozen/okisim /okisim/dist
installer=$(echo /okisim/dist/okisim-*-setup.exe)

echo "== install into a clean prefix"
new_prefix clean-prefix
windows_folder='C:\users\比嘉\電気料金\okisim'
folder=$WINEPREFIX/drive_c/users/比嘉/電気料金/okisim
profile=$WINEPREFIX/drive_c/users/root
uninstall_key='HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\okisim'
has_key() { wine reg query "$1" >/dev/null 2>&1; }
shortcuts() { find "$profile/" -name okisim.lnk | wc -l; }
strays() { diff --recursive --brief /okisim/frozen/okisim "$folder" | sed 's/.*: //' | sort | xargs || true; }

wine "$installer" /S /SHORTCUT "/D=$windows_folder"
[ "$(strays)" = okisim-uninstall.exe ] || fail "the installed files are not the frozen ones: $(strays)"
[ "$(shortcuts)" = 2 ] || fail "the Start menu or desktop shortcut is missing"
has_key "$uninstall_key" || fail "there is no entry in Apps & features"
has_key 'HKCU\Software\Classes\okisim.Consultation\shell\open\command' || fail ".okisim is not associated"
[ -s "$folder/licences/LGPL-3.0.txt" ] || fail "the licences are missing"

echo "== use it"
use() { wine "$python" packaging/check_program.py 'C:\users\比嘉\書類' "$windows_folder\\okisim-cli.exe" "$windows_folder\\okisim.exe"; }
documents=$WINEPREFIX/drive_c/users/比嘉/書類
use
mkdir /okisim/dist/check
cp "$documents"/*.png "$documents"/*.pdf /okisim/dist/check/
wine "$folder/okisim-cli.exe" rates install 'C:\users\比嘉\書類\単価.toml' >/dev/null
cp "$documents/相談.okisim" "$folder/mine.okisim"
echo mine >"$folder/_internal/mine.txt"
users_files() { find "$profile/AppData/Roaming/okisim" "$folder" -type f \( -name 'mine.*' -o -name settings.json -o -name 'my-*.toml' \) -exec sha256sum {} + | sort; }
before=$(users_files)
[ "$(wc -l <<<"$before")" = 4 ] || fail "the user's files are not where they should be"

echo "== upgrade over an earlier release, which had a file that this one lacks"
mkdir -p /okisim/earlier/_internal/gone
echo stale >/okisim/earlier/_internal/gone/stale.dll
cp /okisim/frozen/okisim/okisim.exe /okisim/earlier/
python3 packaging/make_installer.py /okisim/earlier /okisim/earlier-dist
wine /okisim/earlier-dist/okisim-*-setup.exe /S
[ -e "$folder/_internal/gone/stale.dll" ] || fail "the earlier release did not install"
wine "$installer" /S
[ "$(strays)" = "mine.okisim mine.txt okisim-uninstall.exe" ] || fail "the upgrade left the wrong files: $(strays)"
[ "$(shortcuts)" = 2 ] || fail "the upgrade lost a shortcut"
[ "$(users_files)" = "$before" ] || fail "the upgrade touched the user's files"
use >/dev/null

echo "== refuse to upgrade a running program"
wine "$folder/okisim.exe" &
sleep 15
kill -0 $! || fail "the window did not stay open"
code=0
wine "$installer" /S || code=$?
[ "$code" = 5 ] || fail "upgrading a running program exited $code"
[ "$(strays)" = "mine.okisim mine.txt okisim-uninstall.exe" ] || fail "the refused upgrade changed files"
wineserver -k
wait $! || true

echo "== uninstall"
wine "$folder/okisim-uninstall.exe" /S
wineserver -w
[ "$(cd "$folder" && find . -mindepth 1 | LC_ALL=C sort | xargs)" = "./_internal ./_internal/mine.txt ./mine.okisim" ] || fail "uninstalling left or took the wrong files"
[ "$(users_files)" = "$before" ] || fail "uninstalling touched the user's files"
[ "$(shortcuts)" = 0 ] || fail "uninstalling left a shortcut"
if has_key "$uninstall_key" || has_key 'HKCU\Software\Classes\.okisim'; then fail "uninstalling left registry entries"; fi
