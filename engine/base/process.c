#include "engine/base/process.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#ifdef __linux__
#include <sys/prctl.h>
#endif

/* The first three are the child's standard streams; on the last it says why it could not start. */
enum { CHANNEL_INPUT, CHANNEL_OUTPUT, CHANNEL_ERRORS, CHANNEL_START, CHANNEL_COUNT };

enum { POLL_MILLISECONDS = 20, CHUNK_BYTES = 1 << 16 };

typedef struct {
    const process_request *request;
    const char *const *arguments; /* the request's, with the program that is being tried */
    process_result *result;
    struct pollfd ours[CHANNEL_COUNT];
    int theirs[CHANNEL_COUNT];
    const char *unsent;
    size_t unsent_count;
    text start_error; /* the bytes of an errno value, if the program did not start */
} conversation;

static void close_end(int *descriptor) {
    if (*descriptor >= 0)
        close(*descriptor);
    *descriptor = -1;
}

/* The input is a socket, so that a program that stops reading raises no SIGPIPE here. */
static bool open_channel(conversation *talk, int channel) {
    int ends[2];
    bool is_input = channel == CHANNEL_INPUT;
    if (is_input ? socketpair(AF_UNIX, SOCK_STREAM, 0, ends) : pipe(ends))
        return false;
    /* Above the standard streams, which may be closed in this process. */
    talk->ours[channel].fd = fcntl(ends[0], F_DUPFD_CLOEXEC, CHANNEL_COUNT);
    talk->ours[channel].events = is_input ? POLLOUT : POLLIN;
    talk->theirs[channel] = fcntl(ends[1], F_DUPFD_CLOEXEC, CHANNEL_COUNT);
    close(ends[0]);
    close(ends[1]);
    return talk->ours[channel].fd >= 0 && talk->theirs[channel] >= 0;
}

static void lower_limit(int resource, rlim_t most) {
    struct rlimit limit;
    if (most && !getrlimit(resource, &limit) && most < limit.rlim_cur) {
        limit.rlim_cur = most;
        setrlimit(resource, &limit);
    }
}

/* Leads the program's process group, and ends it if the caller dies with no chance to. */
_Noreturn static void become_watchdog(pid_t caller) {
    sigset_t all;
    sigfillset(&all);
    sigprocmask(SIG_SETMASK, &all, NULL);
#ifdef __linux__
    prctl(PR_SET_NAME, "watchdog"); /* so that killing the caller by name spares it */
#endif
    while (getppid() == caller)
        poll(NULL, 0, POLL_MILLISECONDS);
    kill(-getpid(), SIGKILL);
    _exit(0);
}

_Noreturn static void become_program(const conversation *talk, pid_t group) {
    const process_request *request = talk->request;
    for (int channel = 0; channel < CHANNEL_START; channel++)
        dup2(talk->theirs[channel], channel);
    lower_limit(RLIMIT_CPU, request->cpu_seconds);
    /* Not the address space, of which a WebAssembly engine reserves gigabytes. */
    lower_limit(RLIMIT_DATA, request->memory_bytes);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    /* Verilator runs make, which would take over the variables of a make that runs us. */
    unsetenv("MAKEFLAGS");
    if (!setpgid(0, group) && (!request->folder || !chdir(request->folder)))
        execvp(talk->arguments[0], (char *const *)talk->arguments);
    int code = errno;
    _exit(write(talk->theirs[CHANNEL_START], &code, sizeof code) < 0 ? 126 : 127);
}

/* This and `receive_output` return whether the channel stays open. */
static bool send_input(conversation *talk) {
    ssize_t sent = send(talk->ours[CHANNEL_INPUT].fd, talk->unsent, talk->unsent_count,
                        MSG_NOSIGNAL | MSG_DONTWAIT);
    if (sent < 0)
        return errno == EINTR || errno == EAGAIN;
    talk->unsent += sent;
    talk->unsent_count -= (size_t)sent;
    return talk->unsent_count > 0;
}

static bool receive_output(int descriptor, text *out) {
    char chunk[CHUNK_BYTES];
    ssize_t got = read(descriptor, chunk, sizeof chunk);
    if (got > 0)
        text_add_bytes(out, chunk, (size_t)got);
    return got > 0 || (got < 0 && errno == EINTR);
}

static void converse(void *context) {
    conversation *talk = context;
    text *sinks[] = {NULL, &talk->result->output, &talk->result->errors, &talk->start_error};
    for (int open = CHANNEL_COUNT; open && !cancelled(talk->request->cancel);) {
        if (poll(talk->ours, CHANNEL_COUNT, POLL_MILLISECONDS) <= 0)
            continue;
        for (int channel = 0; channel < CHANNEL_COUNT; channel++) {
            struct pollfd *end = &talk->ours[channel];
            if (end->revents &&
                !(channel == CHANNEL_INPUT ? send_input(talk)
                                           : receive_output(end->fd, sinks[channel]))) {
                close_end(&end->fd);
                open--;
            }
        }
    }
}

static int reap(pid_t child) {
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    return status;
}

/* A program may close its streams and go on, so this wait too must heed `cancel`. */
static bool await_exit(pid_t child, cancel_flag cancel, int *status) {
    for (; !cancelled(cancel); poll(NULL, 0, 1))
        if (waitpid(child, status, WNOHANG))
            return true;
    return false;
}

/* This and the two below return 0, or the errno value that kept the program from running to its
 * end. */
static int run_child(conversation *talk, pid_t group) {
    for (int channel = 0; channel < CHANNEL_COUNT; channel++)
        if (!open_channel(talk, channel))
            return errno;
    pid_t child = fork();
    if (child < 0)
        return errno;
    if (!child)
        become_program(talk, group);
    for (int channel = 0; channel < CHANNEL_COUNT; channel++)
        close_end(&talk->theirs[channel]);
    int code = memory_guard(converse, talk) ? 0 : ENOMEM, status = 0;
    if (code || !await_exit(child, talk->request->cancel, &status)) {
        kill(child, SIGKILL);
        status = reap(child);
    }
    talk->result->status = WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
    if (talk->start_error.count == sizeof code)
        memcpy(&code, talk->start_error.items, sizeof code);
    return code;
}

/* The watchdog starts before the channels open, or it would keep them from closing. */
static int run_in_group(conversation *talk) {
    pid_t caller = getpid(), watchdog = fork();
    if (watchdog < 0)
        return errno;
    if (!watchdog)
        become_watchdog(caller);
    setpgid(watchdog, watchdog);
    int code = run_child(talk, watchdog);
    kill(-watchdog, SIGKILL);
    reap(watchdog);
    return code;
}

static int run_named(const process_request *request, const char *program, process_result *result) {
    text path = {0};
    bool is_users = program != request->arguments[0];
    if (is_users && request->folder && *program != '/' && strchr(program, '/')) {
        char *here = getcwd(NULL, 0);
        if (!here)
            return errno;
        text_format(&path, "%s/", here);
        free(here);
    }
    text_add(&path, program);
    size_t count = 1;
    while (request->arguments[count])
        count++;
    const char **arguments = duplicate(request->arguments, count + 1, sizeof *arguments);
    arguments[0] = text_string(&path);
    conversation talk = {request, arguments, result,
                         .unsent = request->input ? request->input : ""};
    talk.unsent_count = strlen(talk.unsent);
    for (int channel = 0; channel < CHANNEL_COUNT; channel++)
        talk.ours[channel].fd = talk.theirs[channel] = -1;
    int code = run_in_group(&talk);
    for (int channel = 0; channel < CHANNEL_COUNT; channel++) {
        close_end(&talk.ours[channel].fd);
        close_end(&talk.theirs[channel]);
    }
    array_free(&talk.start_error, &path);
    free(arguments);
    return code;
}

/* One folder on the PATH that cannot be searched turns ENOENT into EACCES. */
static bool is_missing(int code) {
    return code == ENOENT || code == EACCES;
}

static int run_first_found(const process_request *request, process_result *result) {
    int code = run_named(request, request->arguments[0], result);
    for (const char *const *name = request->other_names; is_missing(code) && name && *name;
         name++) {
        int other_code = run_named(request, *name, result);
        if (!is_missing(other_code)) {
            result->program = *name;
            return other_code;
        }
    }
    return code;
}

static bool report_missing(const process_request *request, int code, failure *error) {
    text message = {0};
    if (code == ENOENT)
        text_format(&message, "%s is not on the PATH", request->arguments[0]);
    else
        text_format(&message, "cannot run %s: %s", request->arguments[0], strerror(code));
    for (const char *const *name = request->other_names; code == ENOENT && name && *name; name++)
        text_format(&message, "%s%s", name == request->other_names ? ", nor is " : " or ", *name);
    text_format(&message, "; install the package %s", request->package);
    if (request->variable)
        text_format(&message, ", or set %s to the program's path", request->variable);
    failure_set(error, FAILURE_INPUT, "%s", text_string(&message));
    array_free(&message);
    return false;
}

bool process_run(const process_request *request, process_result *result, failure *error) {
    const char *chosen = request->variable ? getenv(request->variable) : NULL;
    bool is_chosen = chosen && *chosen;
    *result = (process_result){.program = is_chosen ? chosen : request->arguments[0]};
    int code = is_chosen ? run_named(request, chosen, result) : run_first_found(request, result);
    if (cancelled(request->cancel))
        return fail(error, FAILURE_INTERRUPTED, "interrupted while %s was running",
                    result->program);
    if (code && is_chosen)
        return fail(error, FAILURE_INPUT,
                    "cannot run %s, which the environment variable %s names: %s; correct or "
                    "unset %s",
                    chosen, request->variable, strerror(code), request->variable);
    if (is_missing(code) && request->package)
        return report_missing(request, code, error);
    return !code ||
           fail(error, FAILURE_INPUT, "cannot run %s: %s", result->program, strerror(code));
}

void process_result_free(process_result *result) {
    array_free(&result->output, &result->errors);
}
