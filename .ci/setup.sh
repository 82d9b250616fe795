# Sourced by the other scripts here: makes .venv and installs system packages where it may.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
venv=$root/.venv

# install_system COMMAND APT_PACKAGE BREW_PACKAGE
install_system() {
  command -v "$1" >/dev/null && return
  local sudo=()
  if command -v apt-get >/dev/null; then
    if [ "$(id -u)" != 0 ]; then
      command -v sudo >/dev/null && { [ -t 0 ] || sudo -n true 2>/dev/null; } || return 1
      sudo=(sudo)
    fi
    echo "Installing $2 with apt-get." >&2
    "${sudo[@]}" apt-get update -qq >&2 || true
    "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive \
      apt-get install -y -qq --no-install-recommends "$2" >/dev/null
  elif [ -n "$3" ] && command -v brew >/dev/null; then
    echo "Installing $3 with Homebrew." >&2
    brew install "$3" >&2
  else
    return 1
  fi
}

# Debian has only Scala 2. conda-forge's later builds of Scala 3 lack the compiler's jars.
install_scala3() {
  [ -z "${DOTLOG_SCALA3:-}" ] && [ ! -d "$venv/scala3/libexec" ] || return 0
  local tool
  for tool in micromamba mamba conda; do
    command -v "$tool" >/dev/null || continue
    echo "Installing Scala 3 into .venv with $tool." >&2
    "$tool" create -q -y -p "$venv/scala3" --override-channels -c conda-forge scala3=3.4.2 >/dev/null && return
    rm -rf "$venv/scala3"
  done
  echo "Scala 3 is not installed, so its tests are skipped: that takes micromamba, mamba or conda." >&2
}

find_python() {
  local name
  for name in python3 python3.11 python3.12 python3.13 python; do
    "$name" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && echo "$name" && return
  done
  echo "dotlog needs Python 3.11 or later." >&2
  return 1
}

# prepare [EXTRA]
prepare() {
  local stamp=$venv/installed-${1:-base} python
  if [ ! -x "$venv/bin/pip" ]; then
    python=$(find_python)
    echo "Creating the environment in .venv." >&2
    # Debian ships the venv module apart from Python.
    "$python" -c 'import ensurepip' 2>/dev/null || install_system ensurepip python3-venv ""
    "$python" -m venv "$venv"
  fi
  if ! cmp -s "$root/pyproject.toml" "$stamp"; then
    "$venv/bin/pip" install -q --disable-pip-version-check -e "$root${1:+[$1]}" >&2
    cp "$root/pyproject.toml" "$stamp"
  fi
  # Without SWI-Prolog the rules run on miniKanren.
  [ -n "${DOTLOG_NO_SYSTEM_PACKAGES:-}" ] || install_system swipl swi-prolog-nox swi-prolog || true
  export PATH=$venv/bin:$PATH
}
