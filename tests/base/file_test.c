#include "engine/base/encoding.h"
#include "engine/base/file.h"
#include "tests/support/program.h"
#include "tests/support/testing.h"

#include <dirent.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#define BYTES(literal) (literal), sizeof(literal) - 1

static void expect_decoded(const char *bytes, size_t count, const char *wanted) {
    text decoded = {0};
    assert_true(decode_text(bytes, count, &decoded));
    assert_string_equal(text_string(&decoded), wanted);
    array_free(&decoded);
}

static void expect_contents(const char *path, const char *wanted) {
    char *contents = file_contents(path);
    assert_string_equal(contents, wanted);
    free(contents);
}

static void every_encoding_gives_the_same_text(void **state) {
    (void)state;
    const char *wanted = "p \xc3\xa9\n";
    expect_decoded(BYTES("p \xc3\xa9\n"), wanted);
    expect_decoded(BYTES("\xef\xbb\xbfp \xc3\xa9\n"), wanted);
    expect_decoded(BYTES("p\xa0\xe9\n"), wanted);
    expect_decoded(BYTES("p\xc2\xa0\xe2\x80\x8b\xc3\xa9\n\x1a"), wanted);
    expect_decoded(BYTES("\xff\xfep\0 \0\xe9\0\r\0\n\0"), wanted);
    expect_decoded(BYTES("\xfe\xff\0p\0 \0\xe9\0\n"), wanted);
    expect_decoded(BYTES("p\0 \0\xe9\0\n\0"), wanted);
    expect_decoded(BYTES("\0p\0 \0\xe9\0\n"), wanted);
    expect_decoded(BYTES("\xff\xfe\0\0p\0\0\0 \0\0\0\xe9\0\0\0\n\0\0\0"), wanted);
    expect_decoded(BYTES("\xff\xfe\x3d\xd8\x00\xde"), "\xf0\x9f\x98\x80");
    expect_decoded(BYTES(""), "");
}

static void line_ends_become_line_feeds(void **state) {
    (void)state;
    expect_decoded(BYTES("p\r\nq\rr\r\r\ns\r\rt\n\n"), "p\nq\nr\ns\n\nt\n\n");
}

static void unreadable_files_are_refused(void **state) {
    (void)state;
    failure error;
    text contents = {0};
    const char *path = scratch_path("packed.v");
    require_success(file_write(path, BYTES("\x1f\x8b\x08\0\0\0"), &error), error);
    assert_false(file_read_text(path, SOURCE_BYTE_LIMIT, &contents, &error));
    assert_contains(error.message, "not a text file");
    assert_false(file_read_bytes(path, 5, &contents, &error));
    assert_contains(error.message, "larger than the limit");
    assert_false(file_read_bytes("/dev/zero", 1 << 20, &contents, &error));
    assert_contains(error.message, "limit of 1 MiB");
    assert_false(file_read_bytes("tests", 1 << 20, &contents, &error));
    assert_contains(error.message, "tests: cannot read it");
    assert_int_equal(contents.count, 0);
    array_free(&contents);
}

static uint32_t count_entries(const char *folder) {
    DIR *listing = opendir(folder);
    require(listing);
    uint32_t count = 0;
    while (readdir(listing))
        count++;
    closedir(listing);
    return count;
}

static void a_full_disk_leaves_the_old_file(void **state) {
    (void)state;
    const char *path = scratch_file("kept.v", "old");
    uint32_t entries = count_entries(scratch_path(""));
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){4, usual.rlim_max});
    failure error;
    bool written = file_write(path, BYTES("more than there is room for"), &error);
    setrlimit(RLIMIT_FSIZE, &usual);
    assert_false(written);
    assert_contains(error.message, "make room");
    expect_contents(path, "old");
    assert_int_equal(count_entries(scratch_path("")), entries);
}

static void unwritable_paths_are_refused(void **state) {
    (void)state;
    failure error;
    assert_false(file_write(scratch_path("absent/out.v"), BYTES("x"), &error));
    assert_contains(error.message, "absent/out.v: cannot write it");
    assert_false(file_write(scratch_path(""), BYTES("x"), &error));
    assert_false(file_write("/dev/full", BYTES("x"), &error));
    assert_contains(error.message, "make room");
}

static void writing_keeps_links_and_modes(void **state) {
    (void)state;
    const char *target = scratch_file("target.v", "old"), *link = scratch_path("link.v");
    require(!symlink("target.v", link) && !chmod(target, 0640));
    failure error;
    require_success(file_write(link, BYTES("new"), &error), error);
    expect_contents(target, "new");
    assert_true(file_is_same(link, target));
    assert_false(file_is_same(link, "Makefile"));
    struct stat status;
    require(!stat(target, &status));
    assert_int_equal(status.st_mode & 0777, 0640);
}

static void removing_scratch_does_not_follow_links(void **state) {
    (void)state;
    const char *outside = scratch_file("outside.v", "kept");
    failure error;
    char *folder = scratch_create(&error);
    require_success(folder, error);
    text link = {0};
    text_format(&link, "%s/link", folder);
    require(!symlink(scratch_path(""), text_string(&link)));
    scratch_remove(folder);
    link.count -= (uint32_t)strlen("/link");
    assert_int_not_equal(access(text_string(&link), F_OK), 0);
    expect_contents(outside, "kept");
    array_free(&link);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_encoding_gives_the_same_text),
        cmocka_unit_test(line_ends_become_line_feeds),
        cmocka_unit_test(unreadable_files_are_refused),
        cmocka_unit_test(a_full_disk_leaves_the_old_file),
        cmocka_unit_test(unwritable_paths_are_refused),
        cmocka_unit_test(writing_keeps_links_and_modes),
        cmocka_unit_test(removing_scratch_does_not_follow_links),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
