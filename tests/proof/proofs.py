#!/usr/bin/env python3
"""The proofs. Each has a harness of its name, and seeded faults that it must catch."""
from dataclasses import dataclass


@dataclass(frozen=True)
class Fault:
    """One edit to a copy of a file of lib, and a pattern for the first alarm that it must raise."""
    file: str
    right: str
    wrong: str
    alarm: str
    options: str = ""


@dataclass(frozen=True)
class Proof:
    name: str
    sources: str  # patterns, from the top of the tree; a file that the harness includes is left out
    covers: str  # the functions of which Eva must reach every statement
    faults: list[Fault]
    options: str = ""


def paths_apart(within: str, on_return: str) -> str:
    """Options that keep Eva from merging paths in these functions, and when the latter return."""
    levels = ",".join(f"{function}:50" for function in f"{within} {on_return}".split())
    splits = ",".join(f"{function}:full" for function in on_return.split())
    return f"-eva-slevel-function {levels} -eva-split-return-function {splits}"


def first_code(code: int) -> str:
    """Options that make expander_handle.c begin with the function of this code."""
    return f"-cpp-extra-args=-DFIRST_CODE={code}"


CODEC = "lib/codec/*.c"
EXPANDER = f"{CODEC} lib/model/*.c lib/store/*.c lib/expander/*.c tests/proof/any_expander.c"

# The slowest come first, so that the cores finish together.
PROOFS = [
    Proof("live_state", EXPANDER,
          "smpzone_expander_import check_blob take_blob take_header take_link take_set",
          [Fault("expander/restart.c", "declared > size", "declared - 1U > size", "out of bounds read"),
           Fault("expander/restart.c", "declared > size",
                 "declared > (size > HEADER_SIZE ? 2000U : size)", "crc_ends_in_blob")],
          "-eva-slevel-function check_blob:50,smpzone_geometry_fits:50 "
          "-eva-split-return-function smpzone_geometry_fits:0 -eva-octagon-through-calls "
          "-eva-domains-function octagon:check_longer_blobs+"),
    Proof("stored_record", "lib/store/record.c lib/model/matrix.c",
          "survey_place choose_record_to_load after_read smpzone_record_decode_header "
          "smpzone_record_decode_block smpzone_matrix_set_checked_row",
          [Fault("model/values.h", "kept->phys < ours->phys", "kept->phys - 1 <= ours->phys",
                 "record_fits")],
          "-eva-slevel 200 -eva-split-return full -eva-ilevel 16 -eva-slevel-function "
          "any_between:0,any_of:0,is_all:0,load:0,read_body:0,read_every_body:0,"
          "smpzone_record_decode_block:0,smpzone_record_decode_header:0,name_of_what_was_found:0"),
    Proof("expander_handle", f"{EXPANDER} tests/proof/frames.c",
          "smpzone_expander_handle run judge_frame smpzone_handle_report_general "
          "smpzone_handle_report_table smpzone_handle_report_password smpzone_handle_discover "
          "smpzone_handle_discover_list smpzone_handle_enable_disable "
          "smpzone_handle_zoned_broadcast smpzone_handle_lock smpzone_handle_activate "
          "smpzone_handle_unlock smpzone_handle_configure_password smpzone_handle_configure_phys "
          "smpzone_handle_configure_table smpzone_2006_intercept",
          [Fault("expander/discover.c", "!smpzone_is_phy(expander, request->phy_identifier)",
                 "request->phy_identifier > expander->geometry.phys", "discover.c",
                 first_code(0x10)),
           Fault("expander/broadcast.c", "i < sources->count", "i <= sources->count",
                 "broadcast.c:.*out of bounds read", first_code(0x85)),
           Fault("expander/dispatch.c", "response_size < SMPZONE_FRAME_MAX",
                 "response_size < SMPZONE_FRAME_MAX - 1U", r"valid_read\(frame"),
           Fault("expander/load.c", "rows.start + rows.count > rows.width",
                 "rows.start >= rows.width", "matrix_bands.c", first_code(0x8B))],
          paths_apart("smpzone_expander_handle smpzone_handle_lock smpzone_values_rows",
                      "smpzone_request_read smpzone_message_read read_list list_is_incomplete "
                      "try_lock table_of saved_table") + " -eva-domains-function octagon:reaches"),
    Proof("decode_response", f"{CODEC} tests/proof/frames.c",
          "smpzone_response_decode smpzone_message_read read_list smpzone_wire_read copy_field "
          "smpzone_draft_field",
          [Fault("codec/wire.c", "smpzone_field_size(field) > reader->length",
                 "smpzone_field_size(field) > reader->length + 1U",
                 "wire.c:.*(invalid pointer|out of bounds)")]),
    Proof("encoders", CODEC,
          "write_request smpzone_response_encode smpzone_response_write cut "
          "smpzone_response_encode_header smpzone_phy_descriptor_encode "
          "smpzone_route_descriptor_encode smpzone_discover_descriptor_encode "
          "smpzone_discover_descriptor_write smpzone_wire_write smpzone_wire_add place_descriptors",
          [Fault("codec/wire.c", "size > writer->size", "size - 1U > writer->size", "memset")]),
    Proof("decode_request", f"{CODEC} tests/proof/frames.c",
          "smpzone_request_decode smpzone_request_read smpzone_message_read read_list "
          "smpzone_wire_read copy_field",
          [Fault("codec/frame.h", "length < SMPZONE_HEADER_SIZE", "length < SMPZONE_HEADER_SIZE - 1U",
                 "out of bounds read")]),
    Proof("descriptors", CODEC,
          "smpzone_phy_descriptor_decode smpzone_route_descriptor_decode "
          "smpzone_discover_descriptor_decode decode locate",
          [Fault("codec/descriptors.c", "index >= list->count", "index > list->count", "refused")]),
    Proof("list_writer", CODEC, "place_descriptors",
          [Fault("codec/list.c", "writer->length > writer->size", "offset + size > writer->size",
                 "list.c:.*invalid pointer")]),
    # Its layout suits every stride, so no function runs whole. It asserts the stride that is read.
    Proof("list_reader", CODEC, "",
          [Fault("codec/list.c", "(reader->length - layout->size) / stride",
                 "(reader->length - layout->size + 1U) / stride", "ends_in_frame")]),
    Proof("address_frames", "lib/codec/address_frames.c",
          "smpzone_identify_get smpzone_identify_set smpzone_open_get_source_group "
          "smpzone_open_set_source_group check",
          [Fault("codec/address_frames.c", "length < SMPZONE_ADDRESS_FRAME_SIZE",
                 "length < IDENTIFY_FLAGS", "out of bounds read")]),
]
