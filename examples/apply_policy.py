#!/usr/bin/env python3
"""apply_policy.py POLICY: gives every expander of this host the zoning of a policy.

It asks nothing. The change is saved, links are reset where they must be, and any hazard refuses it.
"""
import json
import os
import sys
from ctypes import CDLL, byref, c_char_p, c_size_t, c_void_p


def apply(library: CDLL, domain: c_void_p, path: bytes) -> bool:
    policy, change = c_void_p(), c_void_p()
    status: int = (
        library.smpzone_policy_read(domain, path, None, c_size_t(0), byref(policy))
        or library.smpzone_change_new(domain, policy, byref(change))
        or library.smpzone_change_run(change)
    )
    library.smpzone_change_free(change)
    library.smpzone_policy_free(policy)
    return status == 0


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit("usage: apply_policy.py POLICY")
    try:
        library = CDLL("libsmpzone-domain.so.0")
    except OSError as error:
        sys.exit(f"apply_policy.py: {error}")
    library.smpzone_domain_new.restype = c_void_p
    library.smpzone_domain_json.restype = c_char_p

    domain = c_void_p(library.smpzone_domain_new(None))
    if not domain:
        sys.exit("apply_policy.py: out of memory")
    succeeded = apply(library, domain, os.fsencode(sys.argv[1]))
    results = json.loads(library.smpzone_domain_json(domain) or "{}")
    library.smpzone_domain_free(domain)

    for warning in results.get("warnings", []):
        print(f"apply_policy.py: warning: {warning}", file=sys.stderr)
    if not succeeded:
        sys.exit(f"apply_policy.py: {results.get('error', 'out of memory')}")


if __name__ == "__main__":
    main()
