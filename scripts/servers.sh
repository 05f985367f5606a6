# shellcheck shell=bash
# Installs the database servers of ./dev servers into .tools/servers. The tests start them.

# shellcheck disable=SC2034 # Read by the script that sources this one.
all_servers=(mysql-8.4 mysql-9 mariadb-11.8)

# need_server NAME
need_server() {
  local folder=${root:?}/.tools/servers/$1
  case $1 in
    mysql-8.4 | mysql-9) install_from_conda "$folder" "mysql-server=${1#mysql-}" ;;
    mariadb-11.8) [[ -e $folder/complete ]] || unpack_mariadb "$folder" ;;
    *) fail "unknown server $1; there are: ${all_servers[*]}" ;;
  esac
}

need_galera() {
  [[ -e /usr/lib/galera/libgalera_smm.so ]] || install_packages galera-4
  need rsync rsync
  have lsof || need ss iproute2
}

# Debian 13's packages are unpacked and not installed, and run under their own C library.
unpack_mariadb() {
  local folder=$1 state=$1/apt log package program
  echo "dev: unpacking Debian 13's MariaDB into $folder" >&2
  rm -rf "$folder"
  mkdir -p "$state/lists/partial" "$state/archives/partial" "$folder/bin"
  need_debian_keys
  echo "deb [signed-by=$debian_keys] http://deb.debian.org/debian trixie main" >"$state/sources.list"
  local apt=(apt-get -qq -o "Dir::Etc::sourcelist=$state/sources.list" -o Dir::Etc::sourceparts=-
    -o Dir::State::status=/dev/null -o "Dir::State::lists=$state/lists" -o "Dir::Cache=$state")
  log=$(exec 2>&1 </dev/null
    "${apt[@]}" update && "${apt[@]}" install --yes --download-only --no-install-recommends mariadb-server-core) ||
    fail "could not download MariaDB 11.8:"$'\n'"$log"
  for package in "$state"/archives/*.deb; do
    dpkg-deb --extract "$package" "$folder"
  done
  rm -r "$state"
  cat >"$folder/bin/mariadbd" <<'END'
#!/bin/sh
home=$(dirname "$(dirname "$0")")
libraries=$(echo "$home"/usr/lib/*-linux-gnu)
exec "$libraries"/ld-linux*.so.? --library-path "$libraries" "$home/usr/sbin/mariadbd" "$@" --basedir="$home/usr"
END
  # All that mariadb-install-db must do for a test, without its helper programs.
  cat >"$folder/bin/mariadb-install-db" <<'END'
#!/bin/sh
for option; do
  shift
  case $option in --datadir=*) mkdir -p "${option#*=}" ;; --skip-test-db) continue ;; esac
  set -- "$@" "$option"
done
tables=$(dirname "$0")/../usr/share/mariadb/mariadb_system_tables
{ printf '%s;\n' 'CREATE DATABASE mysql' 'USE mysql' 'SET @auth_root_socket=NULL'; cat "$tables.sql" "${tables}_data.sql"; } |
  "$(dirname "$0")/mariadbd" "$@" --bootstrap
END
  for program in "$folder"/bin/*; do chmod +x "$program"; done
  touch "$folder/complete"
}

debian_keys=/usr/share/keyrings/debian-archive-keyring.gpg

need_debian_keys() {
  [[ -f $debian_keys ]] || install_packages debian-archive-keyring
}
