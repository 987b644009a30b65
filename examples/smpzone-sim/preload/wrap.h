/* The library that is preloaded, ahead of libumockdev's, into every program in the domain. */
#ifndef SIM_PRELOAD_WRAP_H
#define SIM_PRELOAD_WRAP_H

#include <dlfcn.h>
#include <stdint.h>
#include <string.h>

/* Declares a function to be the symbol `name`, out of reach of what libc's headers make of that. */
#define WRAPS(name) __asm__(#name) __attribute__((visibility("default")))

/* Sets a function pointer to the definition of `name` that this library hides. */
#define FIND_NEXT(pointer, name) \
    memcpy(&(pointer), &(void *){dlsym(RTLD_NEXT, name)}, sizeof(pointer))

#endif
