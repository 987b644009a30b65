/*
 * Most inputs of the `manager` target spoil nothing that goes into a plan, and checking the same
 * plan again would take half of the run. The linker sends that call here, and the real checker runs
 * only for a question that differs, in any byte, from those that are remembered.
 */
#include "fuzz.h"

#include "manager/checker/checker.h"

#define MEMBERS 2U
#define MEMOS 512U

typedef void check_script(struct smpzone_member *members, const struct smpzone_trees *trees,
                          const struct smpzone_script *script,
                          const struct smpzone_apply_options *options);
check_script real_check_script __asm__("__real_smpzone_check_script");
check_script memo_check_script __asm__("__wrap_smpzone_check_script");

/* All that the checker can read, and all from which the planner made the trees and the script. */
struct question {
    struct smpzone_apply_options options;
    struct smpzone_member members[MEMBERS];
    struct {
        uint64_t host_address;
        struct smpzone_snapshot before;
        struct smpzone_zoning wanted;
    } behind[MEMBERS]; /* the members' pointers */
};

struct memo {
    struct question question;
    struct smpzone_member answer[MEMBERS]; /* the checker writes nowhere else */
};

static void note_question(struct question *question, const struct smpzone_member *members,
                          const struct smpzone_apply_options *options)
{
    memcpy(&question->options, options, sizeof *options);
    memcpy(question->members, members, sizeof question->members);
    for (size_t i = 0; i < MEMBERS; i++) {
        const struct smpzone_member *member = &members[i];

        REQUIRE(member->wanted_saved == NULL || member->wanted_saved == member->wanted);
        question->behind[i].host_address = member->client->host_address;
        memcpy(&question->behind[i].before, member->before, sizeof *member->before);
        memcpy(&question->behind[i].wanted, member->wanted, sizeof *member->wanted);
    }
}

void memo_check_script(struct smpzone_member *members, const struct smpzone_trees *trees,
                       const struct smpzone_script *script,
                       const struct smpzone_apply_options *options)
{
    static struct memo memos[MEMOS];
    static struct question question;

    REQUIRE(trees->count == MEMBERS && options->finding == NULL);
    note_question(&question, members, options);
    struct memo *memo =
        &memos[smpzone_crc32(0, (const uint8_t *)&question, sizeof question) % MEMOS];
    if (same_bytes(&memo->question, &question, sizeof question)) {
        memcpy(members, memo->answer, sizeof memo->answer);
        return;
    }
    real_check_script(members, trees, script, options);
    memcpy(&memo->question, &question, sizeof question);
    memcpy(memo->answer, members, sizeof memo->answer);
}
