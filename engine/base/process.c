#include "engine/base/process.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

/* The first three are the child's standard streams; on the last it says why it could not start. */
enum { CHANNEL_INPUT, CHANNEL_OUTPUT, CHANNEL_ERRORS, CHANNEL_START, CHANNEL_COUNT };

enum { POLL_MILLISECONDS = 20, CHUNK_BYTES = 1 << 16 };

typedef struct {
    const process_request *request;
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

_Noreturn static void become_program(const conversation *talk) {
    const process_request *request = talk->request;
    for (int channel = 0; channel < CHANNEL_START; channel++)
        dup2(talk->theirs[channel], channel);
    lower_limit(RLIMIT_CPU, request->cpu_seconds);
    lower_limit(RLIMIT_AS, request->memory_bytes);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    if (!request->folder || !chdir(request->folder))
        execvp(request->arguments[0], (char *const *)request->arguments);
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

/* Returns 0, or the errno value that kept the program from running to its end. */
static int run_child(conversation *talk) {
    for (int channel = 0; channel < CHANNEL_COUNT; channel++)
        if (!open_channel(talk, channel))
            return errno;
    pid_t child = fork();
    if (child < 0)
        return errno;
    if (!child)
        become_program(talk);
    for (int channel = 0; channel < CHANNEL_COUNT; channel++)
        close_end(&talk->theirs[channel]);
    int code = memory_guard(converse, talk) ? 0 : ENOMEM, status = 0;
    if (code || cancelled(talk->request->cancel))
        kill(child, SIGKILL);
    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    talk->result->status = WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
    if (talk->start_error.count == sizeof code)
        memcpy(&code, talk->start_error.items, sizeof code);
    return code;
}

bool process_run(const process_request *request, process_result *result, failure *error) {
    *result = (process_result){0};
    conversation talk = {request, result, .unsent = request->input ? request->input : ""};
    talk.unsent_count = strlen(talk.unsent);
    for (int channel = 0; channel < CHANNEL_COUNT; channel++)
        talk.ours[channel].fd = talk.theirs[channel] = -1;
    int code = run_child(&talk);
    for (int channel = 0; channel < CHANNEL_COUNT; channel++) {
        close_end(&talk.ours[channel].fd);
        close_end(&talk.theirs[channel]);
    }
    array_free(&talk.start_error);
    const char *program = request->arguments[0];
    if (cancelled(request->cancel))
        return fail(error, FAILURE_INTERRUPTED, "interrupted while %s was running", program);
    if (code == ENOENT && request->package)
        return fail(error, FAILURE_INPUT, "%s is not on the PATH; install the package %s", program,
                    request->package);
    return !code || fail(error, FAILURE_INPUT, "cannot run %s: %s", program, strerror(code));
}

void process_result_free(process_result *result) {
    array_free(&result->output);
    array_free(&result->errors);
}
