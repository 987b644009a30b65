/* The program's two commands. Each returns its exit status. */
#ifndef SIM_PROGRAM_COMMANDS_H
#define SIM_PROGRAM_COMMANDS_H

#define EXIT_USAGE 2

/* `argv[0]` is the command's name. */
int run_main(int argc, char **argv);
int ctl_main(int argc, char **argv);

#endif
