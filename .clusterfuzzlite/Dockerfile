FROM gcr.io/oss-fuzz-base/base-builder:v1
RUN apt-get update && apt-get install -y --no-install-recommends libyaml-dev zip
COPY . $SRC/libsmpzone
COPY .clusterfuzzlite/build.sh $SRC/build.sh
WORKDIR $SRC/libsmpzone
