#!/bin/sh
# Sets the password of the user "twin" from MQTT_PASSWORD, keeps any other users, and starts the broker.
set -eu
configuration=$1
passwords=$(sed -n 's/^password_file //p' "$configuration")

umask 077
touch "$passwords"
mosquitto_passwd -b "$passwords" twin "${MQTT_PASSWORD:?must not be empty}"
exec mosquitto -c "$configuration"
