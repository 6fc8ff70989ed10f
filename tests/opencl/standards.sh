#!/bin/sh
# standards.sh CLANG KERNELS FAMILY...
# Every family is valid OpenCL C 1.2, 2.0 and 3.0. The harness runs them as 1.2 only.
set -eu
clang=$1 kernels=$2
shift 2
for family in "$@"; do
  for build in '1.2 -DLANES=1 -DSOFT_DOUBLES -Xclang -cl-ext=-cl_khr_fp64' '2.0 -DLANES=8' \
    '3.0 -DLANES=1'; do
    # shellcheck disable=SC2086
    "$clang" -x cl -target spir64 -fsyntax-only -pedantic -Werror -Wno-unused-function \
      -Wno-gnu-statement-expression -Wno-constant-logical-operand \
      -I "$kernels" -DVARIANT=0 -DSTRIDE=1 -D__OPENCL_VERSION__=300 \
      -cl-std=CL$build "$kernels/$family/kernels.h"
  done
done
