#!/bin/sh
# The two one-off steps of docker-compose.yml. Both can be repeated.
set -eu

admin_key=/run/secrets/server/cbc.admin-key

api() {
  method=$1 path=$2
  shift 2
  curl --fail-with-body --silent --show-error --request "$method" "http://cbc:8080/api/v1$path" \
    --header "Authorization: Bearer $(cat "$admin_key")" "$@"
}

json() {
  api "$1" "$2" --header 'Content-Type: application/json' --data "$3"
}

case $1 in
  secrets)
    for file in "$admin_key" /run/secrets/database/spring.datasource.password; do
      [ -s "$file" ] || od -An -N24 -tx1 /dev/urandom | tr -d ' \n' >"$file"
    done
    ;;
  setup)
    curl --fail --silent --show-error --retry 30 --retry-all-errors --retry-delay 1 --output /tmp/cells.csv http://sim:8081/cells.csv
    api PUT '/cells?mode=merge' --header 'Content-Type: text/csv' --data-binary @/tmp/cells.csv
    json PUT /peers/north '{"protocol": "sbcap", "transport": "tcp", "host": "sim", "port": 29168}'
    json PUT /peers/south '{"protocol": "sbcap", "transport": "tcp", "host": "sim", "port": 29169}'
    json PUT /peers/north-5g '{"protocol": "n50", "url": "http://sim:29170"}'
    json PUT /peers/south-5g '{"protocol": "n50", "url": "http://sim:29171"}'
    key=/run/secrets/prometheus/prometheus_key
    if [ ! -s "$key" ]; then
      answer=$(json POST /keys '{"name": "prometheus", "role": "viewer"}' || json POST /keys/prometheus/rotate '{}')
      echo "$answer" | grep -o 'cbc_[0-9a-f]*' >"$key"
    fi
    ;;
esac
