/* What both stand-ins share. A test steers one through files in the folder $STAND_IN, even while it runs. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

static FILE *file_named(const char *name, const char *mode) {
    char path[4096];
    snprintf(path, sizeof path, "%s/%s", getenv("STAND_IN"), name);
    return fopen(path, mode);
}

static long setting(const char *name, long usual) {
    FILE *file = file_named(name, "r");
    if (file) {
        if (fscanf(file, "%ld", &usual) != 1) abort();
        fclose(file);
    }
    return usual;
}

/* Lists a call, and crashes or hangs in it if the test asks for that. */
static void enter(const char *call) {
    char name[100];
    FILE *file = file_named("calls", "a");
    fprintf(file, "%s\n", call);
    fclose(file);
    puts("A maker's library may print anything.");
    fflush(stdout);
    snprintf(name, sizeof name, "crash_in_%s", call);
    if (setting(name, 0)) _exit(134);
    snprintf(name, sizeof name, "hang_in_%s", call);
    if (setting(name, 0)) sleep(30);
}

static double now_s(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (now.tv_sec + now.tv_nsec * 1e-9) * setting("speed", 1);
}

/* The test's signal, which repeats. Inputs beyond it are railed. */
static float microvolts(long sample, int input) {
    static float *values;
    static long samples, inputs;
    if (!values) {
        FILE *file = file_named("signal", "rb");
        samples = setting("samples", 0);
        inputs = setting("inputs", 0);
        values = malloc(4 * samples * inputs);
        if (!fread(values, 4, samples * inputs, file)) abort();
        fclose(file);
    }
    return input < inputs ? values[sample % samples * inputs + input] : 250000;
}
