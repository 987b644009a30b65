/** @file
 * All of libsmpzone. The Linux transport is a library of its own, with the header bsg.h.
 */
#ifndef SMPZONE_SMPZONE_H
#define SMPZONE_SMPZONE_H

#include <smpzone/client.h>
#include <smpzone/codec.h>
#include <smpzone/crc.h>
#include <smpzone/events.h>
#include <smpzone/expander.h>
#include <smpzone/local.h>
#include <smpzone/manager.h>
#include <smpzone/messages.h>
#include <smpzone/model.h>
#include <smpzone/restart.h>
#include <smpzone/routes.h>
#include <smpzone/self_test.h>
#include <smpzone/status.h>
#include <smpzone/store.h>

#endif
