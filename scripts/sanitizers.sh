# shellcheck shell=bash
# The sanitizer builds, for scripts that have sourced common.sh.

# configure_address: one Clang build in build-address serves both the tests and the fuzzers.
configure_address() {
  # shellcheck disable=SC2154 # set by common.sh
  install_packages "${test_packages[@]}" clang-16 libclang-rt-16-dev llvm-16
  configure build-address -DSTILE_TESTS=ON -DCMAKE_CXX_COMPILER=/usr/bin/clang++-16 \
    -DSTILE_SANITIZE=address,undefined,float-cast-overflow,fuzzer-no-link
}

configure_thread() {
  install_packages "${test_packages[@]}"
  configure build-thread -DSTILE_TESTS=ON -DSTILE_SANITIZE=thread
}
