/* A stand-in for g.tec's client library, with one or two amplifiers behind it.
 *
 * Configurations are bare bytes at the published offsets, so they share nothing with the driver's structures.
 * Each begins as another program might have left it, and gives EEG only once all of that is switched off.
 */
#include <math.h>

#include "bench.h"

typedef struct { uint32_t code; char text[1024]; } Result;
typedef struct { char address[16]; uint16_t port; } Endpoint;
typedef struct { char name[32]; int32_t kind; } Device;
typedef struct { int32_t in_use; size_t count; Device *devices; } Group;
typedef struct { Device device; unsigned char *bytes; } Holder;
_Static_assert(sizeof(Result) == 1028 && sizeof(Endpoint) == 18 && sizeof(Device) == 36, "sizes");
_Static_assert(sizeof(Group) == 24 && sizeof(Holder) == 48, "sizes");

enum { USBAMP = 1, HIAMP, NAUTILUS };
#define HANDLE 0x1122334455667788
#define OK ((Result){0})
#define AT(bytes, offset) (*(int32_t *)((bytes) + (offset)))
#define ENTER(call, is_sound) \
    enter(call); \
    if (!(is_sound)) return fail(1); \
    if (setting("code_in_" call, 0)) return fail(setting("code_in_" call, 0))
#define OURS (handle == HANDLE && !strcmp(name, chosen.name))

static const struct { int bytes, rate, first, stride, inputs, filters; } layouts[] = {
    [USBAMP] = {336, 0, 80, 16, 16, 8}, [HIAMP] = {4124, 0, 28, 16, 256, 4}, [NAUTILUS] = {2616, 8, 56, 40, 64, 24}};
#define LAYOUT layouts[chosen.kind]
#define CHANNEL(bytes, input) ((bytes) + LAYOUT.first + LAYOUT.stride * (input))

static Device devices[2], chosen;
static _Alignas(8) unsigned char set[4124];
static int initialised, acquiring, streaming;
static long sent, overflows;
static double started_s;
static void (*on_error)(uint64_t, Result, void *), (*on_death)(uint64_t, void *);

static Result fail(uint32_t code) { return (Result){code, "said by the\r\nlibrary"}; }
static int available(int input) { return input < (chosen.kind == USBAMP ? 16 : chosen.kind == HIAMP ? 80 : 8); }
static int is_local(Endpoint service, Endpoint own) {
    return initialised && !strcmp(service.address, "127.0.0.1") && service.port == 50223 &&
           !strcmp(own.address, "127.0.0.1");
}

void GDS_Initialize(void) { enter("Initialize"); initialised = 1; }
void GDS_Uninitialize(void) { enter("Uninitialize"); }

Result GDS_GetConnectedDevices(Endpoint service, Endpoint own, Group **groups, size_t *count) {
    ENTER("GetConnectedDevices", is_local(service, own));
    *count = setting("devices", 1);
    *groups = *count ? calloc(2, sizeof(Group)) : NULL;
    for (size_t at = 0; at < *count; at++) {
        devices[at].kind = at ? USBAMP : setting("kind", NAUTILUS);
        sprintf(devices[at].name, "%cB-2020.01.0%d", "XUHN"[devices[at].kind], (int)at + 1);
        (*groups)[at] = (Group){setting("in_use", 0), 1, &devices[at]};
    }
    return OK;
}

Result GDS_FreeConnectedDevicesList(Group **groups, size_t count) { free(*groups); *groups = NULL; return OK; }

Result GDS_Connect(Endpoint service, Endpoint own, char (*names)[32], size_t count, int32_t exclusive,
                   uint64_t *handle, int32_t *creator) {
    ENTER("Connect", is_local(service, own) && count == 1);
    chosen = devices[!strcmp(names[0], devices[1].name)];
    if (strcmp(names[0], chosen.name)) return fail(6);
    *handle = HANDLE;
    *creator = !setting("listener", 0);
    AT(set, LAYOUT.rate) = chosen.kind == NAUTILUS ? 500 : 1200;
    int last_switch = chosen.kind == NAUTILUS ? 24 : chosen.kind == HIAMP ? 20 : 28;
    for (int offset = last_switch - 8; offset <= last_switch; offset += 4) AT(set, offset) = 1;
    if (chosen.kind == NAUTILUS) AT(set, 4) = 5;
    if (chosen.kind == USBAMP) AT(set, 16) = 1, AT(set, 24) = 0;
    for (int input = 0; input < LAYOUT.inputs; input++) {
        AT(CHANNEL(set, input), 0) = available(input);
        AT(CHANNEL(set, input), chosen.kind == NAUTILUS ? 32 : chosen.kind == HIAMP ? 12 : 4) = 2;
    }
    return OK;
}

Result GDS_Disconnect(uint64_t *handle) { ENTER("Disconnect", *handle == HANDLE); return OK; }

Result GDS_GetConfiguration(uint64_t handle, Holder **holders, size_t *count) {
    ENTER("GetConfiguration", handle == HANDLE);
    *count = 1;
    *holders = malloc(sizeof(Holder));
    **holders = (Holder){chosen, calloc(LAYOUT.bytes + 64, 1)};
    /* A later version might have a further field, before the others or before the channels. */
    long head = setting("longer_head", 0), middle = setting("longer_middle", 0);
    memset((*holders)->bytes + LAYOUT.first, 7, middle);
    memcpy((*holders)->bytes + head, set, LAYOUT.first);
    memcpy(CHANNEL((*holders)->bytes, 0) + head + middle, CHANNEL(set, 0), LAYOUT.bytes - LAYOUT.first);
    return OK;
}

Result GDS_SetConfiguration(uint64_t handle, Holder *holders, size_t count) {
    ENTER("SetConfiguration", handle == HANDLE && count == 1 && !acquiring);
    memcpy(set, holders->bytes, LAYOUT.bytes);
    for (int input = 0; input < LAYOUT.inputs; input++) {
        unsigned char *channel = CHANNEL(set, input);
        int lacks_range = chosen.kind == NAUTILUS && *(double *)(channel + 8) < 187500;
        if (AT(channel, 0) && (!available(input) || lacks_range)) return fail(10);
    }
    return OK;
}

Result GDS_FreeConfigurationList(Holder **holders, size_t count) {
    free((*holders)->bytes);
    free(*holders);
    *holders = NULL;
    return OK;
}

static int gives_plain_eeg(unsigned char *channel) {
    if (AT(channel, LAYOUT.filters) != -1 || AT(channel, LAYOUT.filters + 4) != -1) return 0;
    if (chosen.kind == NAUTILUS) return !(AT(set, 4) || AT(set, 16) || AT(set, 20)) && AT(channel, 32) == -1;
    if (chosen.kind == HIAMP) return !(AT(set, 12) || AT(set, 16) || AT(set, 20) || AT(channel, 12));
    for (int offset = 48; offset < 80; offset += 4)
        if (AT(set, offset) != 1) return 0;
    return !(AT(set, 16) || AT(set, 20) || AT(set, 28) || AT(channel, 4));
}

typedef struct { long trigger, battery, link, invalid_from, invalid_to, step; } State;

static size_t fill_scan(float *scan, long sample, State state) {
    float *next = scan;
    for (int input = 0; input < LAYOUT.inputs; input++)
        if (AT(CHANNEL(set, input), 0))
            *next++ = gives_plain_eeg(CHANNEL(set, input)) ? microvolts(sample, input) : 0;
    if (chosen.kind != NAUTILUS) {
        if (AT(set, chosen.kind == HIAMP ? 8 : 24)) *next++ = state.trigger;
        return next - scan;
    }
    for (int axis = 0; axis < 3 * AT(set, 24); axis++) *next++ = 0.5;
    if (AT(set, 28)) *next++ = state.step * (sample + 1);
    if (AT(set, 32)) *next++ = state.link;
    if (AT(set, 36)) *next++ = state.battery;
    if (AT(set, 40)) *next++ = state.trigger;
    if (AT(set, 44)) *next++ = sample < state.invalid_from || sample >= state.invalid_to;
    return next - scan;
}

static size_t width(void) {
    float scan[300];
    return fill_scan(scan, 0, (State){0}) + setting("wider", 0);
}

Result GDS_GetDataInfo(uint64_t handle, size_t *scans, size_t *channels, size_t *count, size_t *floats) {
    ENTER("GetDataInfo", handle == HANDLE && !channels);
    *count = 1;
    *floats = *scans * width();
    return OK;
}

Result GDS_StartAcquisition(uint64_t handle) {
    ENTER("StartAcquisition", handle == HANDLE && !acquiring);
    acquiring = 1;
    return OK;
}

Result GDS_StartStreaming(uint64_t handle) {
    ENTER("StartStreaming", handle == HANDLE && acquiring);
    streaming = 1, sent = 0, started_s = now_s();
    return OK;
}

Result GDS_StopStreaming(uint64_t handle) { ENTER("StopStreaming", handle == HANDLE); streaming = 0; return OK; }
Result GDS_StopAcquisition(uint64_t handle) { ENTER("StopAcquisition", !streaming); acquiring = 0; return OK; }

Result GDS_SetDataAcquisitionErrorCallback(uint64_t handle, void *call, void *user) { on_error = call; return OK; }
Result GDS_SetServerDiedCallback(uint64_t handle, void *call, void *user) { on_death = call; return OK; }

Result GDS_GetData(uint64_t handle, size_t *scans, float *buffer, size_t capacity) {
    if (handle != HANDLE || *scans || !streaming) return fail(14);
    if (setting("crash", 0)) _exit(139);
    if (setting("service_dies", 0)) on_death(handle, NULL);
    long due = setting("silent", 0) ? 0 : (long)((now_s() - started_s) * AT(set, LAYOUT.rate)) / 8 * 8;
    long fault = setting("fault", 0), lost_from = setting("lost_from", 0), lost_to = setting("lost_to", 0);
    if (fault == 18 || (fault && !overflows++)) {
        sent = due;
        if (!setting("by_callback", 0)) return fail(fault);
        on_error(handle, fail(fault), NULL);
    }
    State state = {setting("trigger", 0),      setting("battery", 80),   setting("link", 100),
                   setting("invalid_from", 0), setting("invalid_to", 0), setting("counter_step", 1)};
    for (size_t each = width(); sent < due && (*scans + 1) * each <= capacity; sent++)
        if (sent < lost_from || sent >= lost_to) fill_scan(buffer + each * (*scans)++, sent, state);
    return OK;
}

static Result list(void *to, size_t *count, const void *from, size_t length, size_t each) {
    if (to && *count < length) return fail(15);
    if (to) memcpy(to, from, length * each);
    *count = length;
    return OK;
}

static Result flag_available(int kind, int32_t *flags) {
    for (int input = 0; input < layouts[kind].inputs; input++) flags[input] = available(input);
    return chosen.kind == kind ? OK : fail(7);
}

static double ohms_of(int input) { return available(input) && input != 1 ? 10000 * (input + 1) : NAN; }

Result GDS_GNAUTILUS_GetAvailableChannels(uint64_t handle, char *name, int32_t *flags) {
    return OURS ? flag_available(NAUTILUS, flags) : fail(1);
}

Result GDS_GHIAMP_GetAvailableChannels(uint64_t handle, char *name, int32_t *flags) {
    return OURS ? flag_available(HIAMP, flags) : fail(1);
}

#ifndef OF_2013
Result GDS_GNAUTILUS_GetChannelNames(uint64_t handle, char *name, uint32_t *modules, char *names, size_t *count) {
    *modules = 1;
    return OURS ? list(names, count, "FZ\0\0Cz\0\0P3\0\0Pz\0\0P4\0\0PO10Oz\0\0PO8\0", 8, 4) : fail(1);
}
#endif

Result GDS_GNAUTILUS_GetSupportedSamplingRates(uint64_t handle, char *name, uint32_t *rates, size_t *count) {
    return OURS ? list(rates, count, (uint32_t[]){250, 500}, 2, 4) : fail(1);
}

Result GDS_GNAUTILUS_GetSupportedSensitivities(uint64_t handle, char *name, double *ranges, size_t *count) {
    return OURS ? list(ranges, count, (double[]){2250000, 187500}, 2, 8) : fail(1);
}

Result GDS_GNAUTILUS_GetImpedance(uint64_t handle, char *name, double *ohms) {
    ENTER("GetImpedance", OURS && !acquiring);
    for (int input = 0; input < 64; input++) ohms[input] = ohms_of(input);
    return OK;
}

Result GDS_GHIAMP_GetImpedance(uint64_t handle, char *name, int32_t *active, double *ohms) {
    ENTER("GetImpedance", OURS && !acquiring);
    for (int input = 0; input < 256; input++) ohms[input] = active[input] ? ohms_of(input) : 1e6;
    return OK;
}

Result GDS_GUSBAMP_GetImpedance(uint64_t handle, char *name, uint8_t channel, double *ohms) {
    ENTER("GetImpedance", OURS && !acquiring && channel >= 1 && channel <= 16);
    *ohms = ohms_of(channel - 1);
    return OK;
}
