FROM gcr.io/oss-fuzz-base/base-builder:v1
RUN apt-get update && apt-get install -y --no-install-recommends libjson-c-dev zip
# As source, so that build.sh instruments it: MemorySanitizer fails on a packaged libyaml.
RUN git clone --depth 1 --branch 0.2.5 https://github.com/yaml/libyaml $SRC/libyaml
COPY . $SRC/libsmpzone
COPY .clusterfuzzlite/build.sh $SRC/build.sh
WORKDIR $SRC/libsmpzone
