name: Release
on:
  push:
    tags: ["v*"]

permissions:
  contents: write

jobs:
  installer:
    runs-on: windows-2022
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.13.2"
      - name: Check that the tag is the version
        shell: bash
        run: test "$GITHUB_REF_NAME" = "v$(python -c 'import okisim; print(okisim.__version__)')"
      - name: Install NSIS
        run: choco install nsis --version 3.10 --allow-downgrade --yes --no-progress
      - name: Test, build, check and pack
        run: python packaging/build_windows.py
        env:
          # Code signing goes here: a command that signs the file whose path follows it. Unset, nothing is signed.
          OKISIM_SIGN: ${{ secrets.OKISIM_SIGN }}
      - name: Draft the release
        shell: bash
        run: gh release create "$GITHUB_REF_NAME" dist/okisim-*-setup.exe --draft --title "okisim $GITHUB_REF_NAME" --notes ""
        env:
          GH_TOKEN: ${{ github.token }}
