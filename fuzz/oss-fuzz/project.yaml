# Enrolling also takes homepage, main_repo and primary_contact, which only a maintainer can give.
language: c
fuzzing_engines:
  - libfuzzer
sanitizers:
  - address
  - undefined
  - memory
