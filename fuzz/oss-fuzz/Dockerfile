# Build it with the project's root as the context. To enrol in OSS-Fuzz:
#  1. Copy this file, build.sh and project.yaml to projects/libsmpzone in its repository.
#  2. Replace the two COPY lines with a clone of the public repository and a copy of build.sh.
#  3. Start this file and build.sh with the Apache 2.0 licence header that the other projects there
#     have. OSS-Fuzz's presubmit check refuses them without it.
#  4. Complete project.yaml.
FROM gcr.io/oss-fuzz-base/base-builder
RUN apt-get update && apt-get install -y --no-install-recommends libjson-c-dev zip
RUN git clone --depth 1 --branch 0.2.5 https://github.com/yaml/libyaml $SRC/libyaml
COPY . $SRC/libsmpzone
COPY fuzz/oss-fuzz/build.sh $SRC/build.sh
WORKDIR $SRC/libsmpzone
