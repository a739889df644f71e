#!/bin/sh
# The image runs this once, after it has made the bucket. Years of history load much faster into shards of 52 weeks than of one.
influx bucket update --id "$DOCKER_INFLUXDB_INIT_BUCKET_ID" --retention 0 --shard-group-duration 8736h ||
  echo "The bucket keeps its shards of one week, which is only slower." >&2
