/* What each host's kernel has discovered, and when it looks again. */
#ifndef SIM_LINUX_KERNEL_H
#define SIM_LINUX_KERNEL_H

#include "smpzone-sim/linux/sysfs.h"

struct kernel;

/* Discovers the domain. With `hotplug`, expanders come and go as disks do, and discovery is slow.
 */
struct kernel *kernel_create(struct testbed *testbed, const struct domain *domain,
                             const struct driver *driver, bool hotplug);
/* Call it whenever the domain may have changed, and at the time that kernel_due_ms() gives. */
void kernel_update(struct kernel *kernel);
uint64_t kernel_due_ms(const struct kernel *kernel);
/* The sysfs attributes of these names. */
void kernel_delete(struct kernel *kernel, size_t host, unsigned target, unsigned lun);
void kernel_scan(struct kernel *kernel, size_t host);
void kernel_free(struct kernel *kernel);

#endif
