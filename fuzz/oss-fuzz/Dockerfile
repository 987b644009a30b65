# Build it with the project's root as the context. To enrol in OSS-Fuzz, replace the two COPY lines
# with a clone of the project's public repository and a copy of build.sh.
FROM gcr.io/oss-fuzz-base/base-builder
RUN apt-get update && apt-get install -y --no-install-recommends zip
RUN git clone --depth 1 --branch 0.2.5 https://github.com/yaml/libyaml $SRC/libyaml
COPY . $SRC/libsmpzone
COPY fuzz/oss-fuzz/build.sh $SRC/build.sh
WORKDIR $SRC/libsmpzone
