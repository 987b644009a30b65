/* SPDX-License-Identifier: MIT */
/*
 * A libsas driver for an HBA that is only shared memory: QEMU's ivshmem device, with relay.py on
 * the other side. Discovery, bsg, sysfs and sd are all the kernel's own.
 */
#include "mailbox.h"

#include <linux/delay.h>
#include <linux/module.h>
#include <linux/pci.h>
#include <scsi/libsas.h>
#include <scsi/sas_ata.h>
#include <scsi/scsi_host.h>

#define DRV_NAME "simsas"
#define IVSHMEM_DEVICE 0x1110
#define IVSHMEM_MEMORY_BAR 2
#define POLL_JIFFIES (HZ / 50)
#define RELAY_TIMEOUT_JIFFIES (120UL * HZ)

struct link {
    struct asd_sas_phy phy;
    struct asd_sas_port port;
    struct sas_identify_frame identify;
    u64 attached;
};

struct hba {
    struct sas_ha_struct ha;
    struct mailbox *mailbox;
    struct workqueue_struct *wire; /* ordered, so that one task at a time has the mailbox */
    struct delayed_work poll;
    __be64 sas_address;
    u32 broadcasts;
    struct link links[MAILBOX_PHYS];
    struct asd_sas_phy *phys[MAILBOX_PHYS];
    struct asd_sas_port *ports[MAILBOX_PHYS];
};

struct job {
    struct work_struct work;
    struct sas_task *task;
};

static struct scsi_transport_template *transport;

static struct hba *hba_of(const struct sas_task *task)
{
    return task->dev->port->ha->lldd_ha;
}

/* Tasks */

static enum mailbox_outcome exchange(struct mailbox *mailbox)
{
    unsigned long deadline = jiffies + RELAY_TIMEOUT_JIFFIES;

    smp_store_release(&mailbox->busy, 1);
    while (smp_load_acquire(&mailbox->busy) != 0) {
        if (time_after(jiffies, deadline)) {
            WARN_ONCE(true, "the relay does not answer");
            return MAILBOX_NO_DESTINATION;
        }
        usleep_range(1000, 1500);
    }
    return mailbox->outcome;
}

static void set_status(struct task_status_struct *status, enum mailbox_outcome outcome)
{
    static const enum sas_open_rej_reason reasons[] = {
        [MAILBOX_ZONE_VIOLATION] = SAS_OREJ_RESV_AB0, /* its name before SAS-2 */
        [MAILBOX_RETRY] = SAS_OREJ_RSVD_RETRY,
        [MAILBOX_NO_DESTINATION] = SAS_OREJ_NO_DEST,
    };

    status->resp = SAS_TASK_COMPLETE;
    if (outcome == MAILBOX_DONE) {
        status->stat = SAS_SAM_STAT_GOOD;
    } else if (outcome == MAILBOX_CHECK_CONDITION) {
        status->stat = SAS_SAM_STAT_CHECK_CONDITION;
    } else {
        status->stat = SAS_OPEN_REJECT;
        status->open_rej_reason = reasons[outcome];
    }
}

/* Like most HBAs, it reports no residual for SMP. */
static void run_smp(struct mailbox *mailbox, struct sas_task *task)
{
    mailbox->length = sg_copy_to_buffer(&task->smp_task.smp_req, 1, mailbox->data, MAILBOX_DATA);
    enum mailbox_outcome outcome = exchange(mailbox);

    if (outcome == MAILBOX_DONE) {
        sg_copy_from_buffer(&task->smp_task.smp_resp, 1, mailbox->data, mailbox->length);
    }
    set_status(&task->task_status, outcome);
}

static void run_ssp(struct mailbox *mailbox, struct sas_task *task)
{
    struct task_status_struct *status = &task->task_status;
    struct scsi_cmnd *command = task->ssp_task.cmd;

    mailbox->lun = (u32)command->device->lun;
    memcpy(mailbox->cdb, command->cmnd, sizeof mailbox->cdb);
    mailbox->length = task->data_dir == DMA_TO_DEVICE
                          ? scsi_sg_copy_to_buffer(command, mailbox->data, MAILBOX_DATA)
                          : 0;
    enum mailbox_outcome outcome = exchange(mailbox);

    set_status(status, outcome);
    if (outcome == MAILBOX_CHECK_CONDITION) {
        status->buf_valid_size = (int)min_t(u32, mailbox->length, sizeof status->buf);
        memcpy(status->buf, mailbox->data, status->buf_valid_size);
    } else if (outcome == MAILBOX_DONE && task->data_dir == DMA_FROM_DEVICE) {
        status->residual = task->total_xfer_len -
                           scsi_sg_copy_from_buffer(command, mailbox->data, (int)mailbox->length);
        status->stat = status->residual != 0 ? SAS_DATA_UNDERRUN : SAS_SAM_STAT_GOOD;
    }
}

static void run_job(struct work_struct *work)
{
    struct job *job = container_of(work, struct job, work);
    struct sas_task *task = job->task;
    struct mailbox *mailbox = hba_of(task)->mailbox;

    kfree(job);
    mailbox->destination = SAS_ADDR(task->dev->sas_addr);
    mailbox->is_smp = task->task_proto == SAS_PROTOCOL_SMP;
    (mailbox->is_smp ? run_smp : run_ssp)(mailbox, task);

    spin_lock_irq(&task->task_state_lock);
    task->task_state_flags &= ~SAS_TASK_STATE_PENDING;
    task->task_state_flags |= SAS_TASK_STATE_DONE;
    spin_unlock_irq(&task->task_state_lock);
    task->task_done(task);
}

static int execute_task(struct sas_task *task, gfp_t flags)
{
    struct job *job = kmalloc(sizeof *job, flags);

    if (job == NULL) {
        return -ENOMEM;
    }
    job->task = task;
    INIT_WORK(&job->work, run_job);
    queue_work(hba_of(task)->wire, &job->work);
    return 0;
}

/* The relay cannot take a task back, but every task ends. */
static int abort_task(struct sas_task *task)
{
    flush_workqueue(hba_of(task)->wire);
    return TMF_RESP_FUNC_COMPLETE;
}

/*
 * libsas does not mark the phys to a child as discovered, so in a cascade it meets the child again.
 * If that is an expander, it disables a wide link or hits a BUG_ON with a narrow one.
 */
static void mark_discovered(struct domain_device *device)
{
    struct expander_device *parent = &device->parent->ex_dev;
    for (struct ex_phy *phy = parent->ex_phy; phy < parent->ex_phy + parent->num_phys; phy++) {
        if (SAS_ADDR(phy->attached_sas_addr) == SAS_ADDR(device->sas_addr)) {
            phy->phy_state = PHY_DEVICE_DISCOVERED;
            phy->port = dev_to_sas_port(device->rphy->dev.parent);
        }
    }
}

static int device_found(struct domain_device *device)
{
    if (dev_is_sata(device)) {
        return -EOPNOTSUPP; /* the relay speaks no ATA */
    }
    if (device->parent != NULL) {
        mark_discovered(device);
    }
    return 0;
}

/* libsas keeps its reference to a found device unless there is such a function. */
static void device_gone(struct domain_device *device)
{
    (void)device;
}

/* Links and Broadcasts */

static void link_up(struct link *link, u64 attached)
{
    __be64 address = cpu_to_be64(attached);

    link->identify.dev_type = SAS_EDGE_EXPANDER_DEVICE;
    link->identify.initiator_bits = link->identify.target_bits = SAS_PROTOCOL_SMP;
    memcpy(link->identify.sas_addr, &address, SAS_ADDR_SIZE);
    memcpy(link->phy.attached_sas_addr, &address, SAS_ADDR_SIZE);
    link->phy.frame_rcvd_size = sizeof link->identify;
    link->phy.oob_mode = SAS_OOB_MODE;
    link->phy.linkrate = link->phy.phy->negotiated_linkrate = SAS_LINK_RATE_6_0_GBPS;
    sas_notify_port_event(&link->phy, PORTE_BYTES_DMAED, GFP_KERNEL);
}

static void follow_link(struct link *link, u64 attached)
{
    if (link->attached != 0 && link->attached != attached) {
        sas_phy_disconnected(&link->phy);
        sas_notify_phy_event(&link->phy, PHYE_LOSS_OF_SIGNAL, GFP_KERNEL);
    }
    if (attached != 0 && link->attached != attached) {
        link_up(link, attached);
    }
    link->attached = attached;
}

/* The simulator does not say which port received it, so each port gets it, on its first phy. */
static void deliver_broadcast(struct hba *hba)
{
    for (struct link *link = hba->links; link < hba->links + hba->ha.num_phys; link++) {
        const struct link *first = hba->links;

        while (first->attached != link->attached) {
            first++;
        }
        if (link->attached != 0 && link == first) {
            sas_notify_port_event(&link->phy, PORTE_BROADCAST_RCVD, GFP_KERNEL);
        }
    }
}

static void poll(struct work_struct *work)
{
    struct hba *hba = container_of(to_delayed_work(work), struct hba, poll);

    for (int i = 0; i < hba->ha.num_phys; i++) {
        follow_link(&hba->links[i], READ_ONCE(hba->mailbox->attached[i]));
    }
    /* None may be dropped: libsas looks at one changed expander for each. */
    for (; hba->broadcasts != READ_ONCE(hba->mailbox->broadcasts); hba->broadcasts++) {
        deliver_broadcast(hba);
    }
    queue_delayed_work(hba->wire, &hba->poll, POLL_JIFFIES);
}

/* Registration */

static struct sas_domain_function_template domain_functions = {
    .lldd_dev_found = device_found,
    .lldd_dev_gone = device_gone,
    .lldd_execute_task = execute_task,
    .lldd_abort_task = abort_task,
};

static struct scsi_host_template host_template = {
#ifdef LIBSAS_SHT_BASE
    LIBSAS_SHT_BASE
#else
    .module = THIS_MODULE,
    .name = DRV_NAME,
    .proc_name = DRV_NAME,
    .queuecommand = sas_queuecommand,
    .target_alloc = sas_target_alloc,
    .target_destroy = sas_target_destroy,
    .slave_alloc = sas_slave_alloc,
    .slave_configure = sas_slave_configure,
    .this_id = -1,
#endif
        .can_queue = 8,
    .sg_tablesize = SG_ALL,
    .max_sectors = MAILBOX_DATA / SECTOR_SIZE,
};

static void describe_hba(struct hba *hba, struct Scsi_Host *host, struct device *device)
{
    hba->sas_address = cpu_to_be64(hba->mailbox->sas_address);
    hba->broadcasts = hba->mailbox->broadcasts;
    hba->ha.sas_ha_name = DRV_NAME;
    hba->ha.dev = device;
    hba->ha.shost = host;
    hba->ha.lldd_ha = hba;
    hba->ha.sas_addr = (u8 *)&hba->sas_address;
    hba->ha.sas_phy = hba->phys;
    hba->ha.sas_port = hba->ports;
    hba->ha.num_phys = (int)hba->mailbox->phy_count;
    for (int i = 0; i < hba->ha.num_phys; i++) {
        struct link *link = &hba->links[i];

        link->phy.id = i;
        link->phy.enabled = 1;
        link->phy.iproto = SAS_PROTOCOL_ALL;
        link->phy.role = PHY_ROLE_INITIATOR;
        link->phy.sas_addr = hba->ha.sas_addr;
        link->phy.frame_rcvd = (u8 *)&link->identify;
        hba->phys[i] = &link->phy;
        hba->ports[i] = &link->port;
    }
    SHOST_TO_SAS_HA(host) = &hba->ha;
    host->transportt = transport;
    host->max_id = ~0U;
    host->max_lun = MAILBOX_LUNS;
    host->max_cmd_len = sizeof hba->mailbox->cdb;
}

/* An HBA lasts as long as the guest, and a failure here ends the guest, so nothing is undone. */
static int probe(struct pci_dev *pci, const struct pci_device_id *id)
{
    struct hba *hba = kzalloc(sizeof *hba, GFP_KERNEL);
    struct Scsi_Host *host = scsi_host_alloc(&host_template, sizeof(struct sas_ha_struct *));

    (void)id;
    if (hba == NULL || host == NULL || pci_enable_device(pci) != 0) {
        panic(DRV_NAME ": cannot set up %s", pci_name(pci));
    }
    hba->mailbox =
        memremap(pci_resource_start(pci, IVSHMEM_MEMORY_BAR), sizeof *hba->mailbox, MEMREMAP_WB);
    hba->wire = alloc_ordered_workqueue(DRV_NAME, WQ_MEM_RECLAIM);
    if (hba->mailbox == NULL || hba->wire == NULL) {
        panic(DRV_NAME ": cannot map %s", pci_name(pci));
    }
    describe_hba(hba, host, &pci->dev);
    if (scsi_add_host(host, &pci->dev) != 0 || sas_register_ha(&hba->ha) != 0) {
        panic(DRV_NAME ": cannot register %s", pci_name(pci));
    }
    INIT_DELAYED_WORK(&hba->poll, poll);
    poll(&hba->poll.work);
    sas_drain_work(&hba->ha); /* so that discovery is over when the module has loaded */
    return 0;
}

static const struct pci_device_id devices[] = {
    {PCI_DEVICE(PCI_VENDOR_ID_REDHAT_QUMRANET, IVSHMEM_DEVICE)},
    {0},
};

static struct pci_driver driver = {
    .name = DRV_NAME,
    .id_table = devices,
    .probe = probe,
    .driver.suppress_bind_attrs = true,
};

static int __init start(void)
{
    transport = sas_domain_attach_transport(&domain_functions);
    return transport != NULL ? pci_register_driver(&driver) : -ENOMEM;
}
module_init(start);

MODULE_DESCRIPTION("A SAS HBA whose wire leads to smpzone-sim");
MODULE_LICENSE("Dual MIT/GPL"); /* libsas exports its functions to GPL-compatible modules only */
