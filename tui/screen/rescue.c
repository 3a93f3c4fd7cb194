#include "tui/screen/rescue.h"

#include "engine/base/array.h"

#include <errno.h>
#include <signal.h>
#include <unistd.h>

static const int fatal_signals[] = {
    SIGHUP,  SIGQUIT, SIGILL,  SIGTRAP, SIGABRT, SIGBUS,  SIGFPE, SIGUSR1,
    SIGSEGV, SIGUSR2, SIGPIPE, SIGALRM, SIGTERM, SIGXCPU, SIGSYS,
};

static struct {
    struct termios modes;
    const char *farewell, *pause, *resume;
    struct sigaction earlier[NSIG];
    stack_t earlier_stack;
} rescue;

static void say(const char *string) {
    ssize_t written = write(STDOUT_FILENO, string, strlen(string));
    (void)written;
}

static void on_fatal_signal(int number) {
    say(rescue.farewell);
    tcsetattr(STDIN_FILENO, TCSANOW, &rescue.modes);
    signal(number, SIG_DFL);
    raise(number);
}

static void on_stop(int number) {
    int saved = errno;
    say(rescue.pause);
    rescue.earlier[SIGTSTP].sa_handler(number);
    say(rescue.resume);
    errno = saved;
}

static bool is_function(const struct sigaction *action) {
    return action->sa_handler != SIG_DFL && action->sa_handler != SIG_IGN;
}

void rescue_install(const struct termios *modes, const char *farewell, const char *pause,
                    const char *resume) {
    /* A stack of its own lets the handler run after the program's has overflowed. */
    static char stack[1 << 16];
    sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, &rescue.earlier_stack);
    rescue.modes = *modes;
    rescue.farewell = farewell;
    rescue.pause = pause;
    rescue.resume = resume;
    for (uint32_t index = 0; index < COUNT_OF(fatal_signals); index++) {
        int number = fatal_signals[index];
        sigaction(number, NULL, &rescue.earlier[number]);
        if (rescue.earlier[number].sa_handler != SIG_IGN)
            sigaction(number,
                      &(struct sigaction){.sa_handler = on_fatal_signal, .sa_flags = SA_ONSTACK},
                      NULL);
    }
    sigaction(SIGTSTP, NULL, &rescue.earlier[SIGTSTP]);
    if (is_function(&rescue.earlier[SIGTSTP]))
        sigaction(SIGTSTP, &(struct sigaction){.sa_handler = on_stop, .sa_flags = SA_RESTART},
                  NULL);
}

void rescue_remove(void) {
    for (uint32_t index = 0; index < COUNT_OF(fatal_signals); index++)
        sigaction(fatal_signals[index], &rescue.earlier[fatal_signals[index]], NULL);
    sigaction(SIGTSTP, &rescue.earlier[SIGTSTP], NULL);
    sigaltstack(&rescue.earlier_stack, NULL);
}
