# shellcheck shell=bash
# Installs what the build and the tests need, and builds. Source this from the top of the checkout.

BUILD_PACKAGES=(build-essential autoconf automake pkg-config libglib2.0-dev libjansson-dev libcsv-dev
    libiniparser-dev libssl-dev unixodbc-dev zlib1g-dev default-libmysqlclient-dev libcmocka-dev libsqliteodbc
    sqlite3 python3)
# shellcheck disable=SC2034 # the scripts that source this one use them
LINT_PACKAGES=(clang-format clang-tidy libclang-rt-dev shellcheck mypy)
# shellcheck disable=SC2034
TEST_PACKAGES=(mariadb-server mariadb-client odbc-mariadb postgresql odbc-postgresql swi-prolog-nox
    python3-pytest python3-pytest-xdist python3-pymysql python3-psycopg2 time chromium mariadb-plugin-spider openssl)

# need_packages PACKAGE...: installs the Debian packages that are missing. It never removes one.
need_packages() {
    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        echo "This is not Debian or Ubuntu. If a step fails, install your system's equivalents of:"
        echo "  $*"
        return
    fi
    local package absent=() as_root=()
    for package in "$@"; do
        [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || absent+=("$package")
    done
    [ ${#absent[@]} -gt 0 ] || return 0
    if [ "$(id -u)" != 0 ]; then
        command -v sudo >/dev/null || {
            echo "There is no sudo. As root, run: apt-get install ${absent[*]}" >&2
            exit 1
        }
        as_root=(sudo)
    fi
    echo "Installing ${absent[*]}"
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-remove --no-install-recommends "${absent[@]}" >/dev/null
}

# build NAME [CONFIGURE_OPTION...]: builds in build/NAME.
build() {
    local folder=build/$1
    shift
    echo "Building in $folder"
    [ -x configure ] || autoreconf --install 2>&1 | sed '/: installing /d'
    mkdir -p "$folder"
    [ -f "$folder/Makefile" ] || (cd "$folder" && ../../configure --quiet "$@")
    make -s -C "$folder" -j "$(getconf _NPROCESSORS_ONLN)" >/dev/null
}

build_release() {
    need_packages "${BUILD_PACKAGES[@]}" "$@"
    build release
}
