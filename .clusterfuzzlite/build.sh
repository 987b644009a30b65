#!/bin/bash
exec bash fuzz/oss-fuzz/build.sh
