/* Installs and packs the build that is under test, and uses the result from another folder. */
#include "tests/support/testing.h"

#include "engine/optimult.h"
#include "tests/support/program.h"

#include <unistd.h>

#ifdef __SANITIZE_ADDRESS__
#define LIBRARY_FLAGS "-fsanitize=address,undefined"
#else
#define LIBRARY_FLAGS ""
#endif

/* Runs shell commands in the scratch folder, where `build` runs make in the source tree. */
static outcome run_shell(const char *commands) {
    char *sources = getcwd(NULL, 0);
    text script = {0};
    text_format(
        &script,
        "unset MAKEFLAGS DESTDIR; BUILD=$(realpath --relative-to=\"$0\" \"${OPTIMULT%%/*}\");"
        "build() { make -s -C \"$0\" BUILD=\"$BUILD\" \"$@\"; }; %s",
        commands);
    outcome ran =
        tool_run(scratch_path(""), NULL, ARGUMENTS("sh", "-ec", text_string(&script), sources));
    array_free(&script);
    free(sources);
    return ran;
}

static void a_clone_finds_its_lessons_from_another_folder(void **state) {
    (void)state;
    expect_outcome(run_shell("ln -s \"$OPTIMULT\" linked; ./linked -c lesson"), 0, "Booth");
}

static void an_installation_works_and_uninstalls(void **state) {
    (void)state;
    expect_outcome(
        run_shell("build install PREFIX=\"$PWD/my prefix\"; PATH=\"$PWD/my prefix/bin:$PATH\";"
                  "optimult -c 'lesson; lesson 1'"),
        0, "Booth");
    expect_outcome(run_shell("cd 'my prefix/share/optimult/samples/designs';"
                             "../../../../bin/optimult usqr3.v --json -o \"$OLDPWD/installed.v\""),
                   0, "\"proof\": \"exhaustive\"");
    expect_outcome(run_shell("export PKG_CONFIG_PATH=\"$PWD/my prefix/lib/pkgconfig\";"
                             "eval cc -Wall -Wextra -Werror " LIBRARY_FLAGS " -o steps"
                             " \\'my prefix/share/optimult/samples/library/steps.c\\'"
                             " \"$(pkg-config --cflags --libs optimult)\";"
                             "./steps usqr4 library.v; \"$OPTIMULT\" usqr4 -o program.v"),
                   0, "proof: exhaustive");
    expect_same_files("library.v", "program.v");

    outcome names = run_shell("nm -g --defined-only -j 'my prefix/lib/liboptimult.a' > names;"
                              "grep -x optimult_step names; grep -v ^optimult_ names");
    assert_string_equal(names.output, "optimult_step\n");
    outcome_free(&names);

    outcome left = run_shell("touch 'my prefix/share/optimult/samples/mine';"
                             "build uninstall PREFIX=\"$PWD/my prefix\"; find 'my prefix' -type f");
    assert_string_equal(left.output, "my prefix/share/optimult/samples/mine\n");
    outcome_free(&left);
}

static void the_package_works_once_unpacked(void **state) {
    (void)state;
    if (access("/usr/bin/dpkg-shlibdeps", X_OK) != 0)
        skip();
    outcome ran = run_shell("build deb PACKAGES=\"$PWD\" DEB_FLAGS=-Znone; dpkg-deb -f *.deb;"
                            "dpkg-deb -x *.deb root; ls root/usr/share/man/man1;"
                            "root/usr/bin/optimult usqr3 -c lesson -o packaged.v");
    assert_contains(ran.output, "libjansson");
    assert_contains(ran.output, "optimult.1.gz");
    expect_outcome(ran, 0, "Booth");
}

static void the_source_archive_has_all_that_the_build_needs(void **state) {
    (void)state;
    expect_outcome(run_shell("build dist PACKAGES=\"$PWD\"; tar xf *.tar.gz;"
                             "cd optimult-" OPTIMULT_VERSION "; test ! -e build;"
                             "diff -r engine \"$0/engine\"; unset BUILD; make -n install test"),
                   0, "-o build/optimult");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_clone_finds_its_lessons_from_another_folder),
        cmocka_unit_test(an_installation_works_and_uninstalls),
        cmocka_unit_test(the_package_works_once_unpacked),
        cmocka_unit_test(the_source_archive_has_all_that_the_build_needs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
