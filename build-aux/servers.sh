# shellcheck shell=bash
# Throwaway database servers on sockets in a temporary folder. Source this, call servers_init, and
# start the ones you need. They are stopped, and the folder removed, however the shell ends.

servers_init() {
    SERVERS=$(mktemp -d /tmp/hornview.XXXXXX) # short, for a socket's path has a low limit
    chmod 755 "$SERVERS"
    SERVER_PIDS=()
    PATH=$PATH:/usr/sbin:/usr/local/sbin
    trap servers_stop EXIT
    trap 'exit 130' INT TERM HUP
}

servers_stop() {
    local pid
    for pid in "${SERVER_PIDS[@]}"; do
        # To PostgreSQL this means a fast shutdown; MySQL takes it like TERM, or ignores it.
        kill -INT "$pid" 2>/dev/null || true
        kill -TERM "$pid" 2>/dev/null || true
    done
    for pid in "${SERVER_PIDS[@]}"; do
        wait "$pid" 2>/dev/null || true
    done
    rm -rf "$SERVERS"
}

# server_failed NAME
server_failed() {
    echo "$1 did not start:" >&2
    tail -n 30 "$SERVERS/$1.log" >&2
    exit 1
}

# server_await NAME COMMAND...: waits until the command succeeds against the last started server.
server_await() {
    local name=$1 pid=$!
    shift
    SERVER_PIDS+=("$pid")
    for _ in $(seq 600); do
        "$@" >/dev/null 2>&1 && return
        kill -0 "$pid" 2>/dev/null || break
        sleep 0.1
    done
    server_failed "$name"
}

# server_run_mysqld NAME PROGRAM OPTION...
server_run_mysqld() {
    local name=$1 program=$2
    shift 2
    "$program" --no-defaults --user="$(id -un)" --datadir="$SERVERS/$name" --tmpdir="$SERVERS" \
        --socket="$SERVERS/$name.sock" --pid-file="$SERVERS/$name.pid" --skip-networking \
        --innodb-flush-log-at-trx-commit=0 --innodb-buffer-pool-size="${BUFFER_POOL:-256M}" \
        --loose-debug-no-sync --loose-sync-frm=0 "$@" >>"$SERVERS/$name.log" 2>&1 &
    server_await "$name" mariadb --no-defaults --skip-ssl -u root -S "$SERVERS/$name.sock" -e 'SELECT 1'
}

start_mariadb() {
    mariadb-install-db --no-defaults --user="$(id -un)" --datadir="$SERVERS/mariadb" --skip-test-db \
        --auth-root-authentication-method=normal >"$SERVERS/mariadb.log" 2>&1 || server_failed mariadb
    server_run_mysqld mariadb mariadbd --character-set-server=utf8mb4
    export HORNVIEW_TEST_MARIADB=$SERVERS/mariadb.sock
}

# server_run_oracle NAME PROGRAM OPTION...: makes a new data folder, and starts on it.
server_run_oracle() {
    "$2" --no-defaults --user="$(id -un)" "${@:3}" --datadir="$SERVERS/$1" \
        --initialize-insecure >"$SERVERS/$1.log" 2>&1 || server_failed "$1"
    server_run_mysqld "$@" --secure-file-priv=NULL
    export "HORNVIEW_TEST_${1^^}=$SERVERS/$1.sock"
}

# start_mysql FOLDER: today's Oracle MySQL, from where build-aux/unpack-mysql has put it. It keeps
# its defaults, but does not wait for the disk.
start_mysql() {
    server_run_oracle mysql "$1/bin/mysqld" --basedir="$1/root/usr" --loose-mysqlx=OFF \
        --lc-messages-dir="$1/root/usr/share/mysql" --plugin-dir="$1/root/usr/lib/mysql/plugin" \
        --sync-binlog=0 --innodb-doublewrite=OFF --innodb-flush-method=nosync
    export HORNVIEW_TEST_MYSQL_HOME=$1
}

# start_mysql57 BASEDIR: Oracle MySQL 5.7, from a folder that has bin/mysqld and share/mysql.
start_mysql57() {
    server_run_oracle mysql57 "$1/bin/mysqld" --basedir="$1" --lc-messages-dir="$1/share/mysql" \
        --character-set-server=utf8mb4
}

start_postgresql() {
    local home=$SERVERS/postgresql bin as_owner=()
    bin=$(find /usr/lib/postgresql -name initdb 2>/dev/null | sort -V | tail -n 1)
    bin=$(dirname "$(readlink -f "${bin:-$(command -v initdb)}")")
    mkdir "$home"
    if [ "$(id -u)" = 0 ]; then # PostgreSQL refuses to run as root
        chown nobody "$home"
        as_owner=(setpriv --reuid=nobody --regid="$(id -g nobody)" --clear-groups)
    fi
    env -C "$home" "${as_owner[@]}" "$bin/initdb" -D data -U hornview -A trust -E UTF8 --no-locale \
        --no-sync >"$SERVERS/postgresql.log" 2>&1 || server_failed postgresql
    env -C "$home" "${as_owner[@]}" "$bin/postgres" -D data -k "$home" -p 5432 -c listen_addresses= \
        -c fsync=off >>"$SERVERS/postgresql.log" 2>&1 &
    server_await postgresql "$bin/pg_isready" -h "$home" -p 5432 -U hornview -d postgres
    export HORNVIEW_TEST_POSTGRESQL=$home
}
