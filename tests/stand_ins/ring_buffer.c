/* A stand-in for BioSemi's USB library, with an ActiveTwo behind it. */
#include "bench.h"

#define HANDLE ((void *)0x7f00deadbeef)
#define STEP_BYTES (128 << 10)
/* As with C++'s bool, only the lowest byte of a result counts. */
#define YES 0x5501
#define NO 0x5500
#ifndef OPEN
#define OPEN OPEN_DRIVER
#define CLOSE CLOSE_DRIVER
#endif

static const int mk1_words[] = {258, 130, 66, 34, 258, 130, 66, 34, 290, 290};
static const int mk2_words[] = {610, 610, 610, 610, 282, 154, 90, 58, 314, 314};
static uint32_t *ring;
static size_t ring_words, written;
static double started_s;

void *OPEN(void) {
    enter("open");
    return (void *)setting("handle", (long)HANDLE);
}

int CLOSE(void *handle) {
    enter("close");
    return handle == HANDLE ? YES : NO;
}

int USB_WRITE(void *handle, const unsigned char *command) {
    for (int at = 1; at < 64; at++)
        if (command[at]) abort();
    enter(command[0] == 255 ? "start" : "stop");
    started_s = command[0] == 255 ? now_s() : 0;
    written = 0;
    return handle == HANDLE && !setting("busy", 0) ? YES : NO;
}

int READ_MULTIPLE_SWEEPS(void *handle, uint32_t *buffer, size_t bytes) {
    enter("ring");
    if (handle != HANDLE || bytes % 512) abort();
    ring = buffer;
    ring_words = bytes / 4;
    return NO;
}

int READ_POINTER(void *handle, uint32_t *position) {
    long mode = setting("mode", 4), mk2 = setting("mk2", 1), slip = setting("slip", 0);
    long words = setting("words", (mk2 ? mk2_words : mk1_words)[mode]);
    long pulse_at = setting("pulse_at", -100);
    uint32_t sync = setting("sync", 0xFFFFFF00);
    uint32_t status = mk2 << 23 | setting("battery_low", 0) << 22 | (mode >> 3) << 21 | setting("cms", 1) << 20 |
                      (mode & 7) << 17 | 0xFF00 | setting("trigger", 0);
    if (setting("crash", 0)) _exit(139);
    if (handle != HANDLE || setting("unplugged", 0)) return NO;
    if (started_s && !setting("off", 0)) {
        size_t due = (now_s() - started_s) * (2048 << mode % 4) * words;
        for (due -= due % (STEP_BYTES / 4); written < due; written++) {
            long sample = (written + slip) / words, place = (written + slip) % words;
            uint32_t pulse = sample >= pulse_at && sample < pulse_at + 16 ? 77 : 0;
            uint32_t *word = &ring[written % ring_words];
            if (place == 0) *word = sync;
            else if (place == 1) *word = (status | pulse) << 8;
            else *word = (uint32_t)(int32_t)(32 * microvolts(sample, place - 2)) << 8;
        }
    }
    *position = setting("position", 4 * (written % ring_words));
    return YES;
}
