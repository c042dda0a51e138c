# The C that noma export writes. The tool's tests check its C#.
strict_c=(-std=c99 -pedantic -O2 -Wall -Wextra -Wconversion -Wsign-conversion -Wshadow -Wcast-qual -Wundef -Werror)

# Writes a pair's header, and enters its folder.
export_header() {
  mkdir -p "$scratch/export-$1-$2"
  cd "$scratch/export-$1-$2"
  "$root/src/Noma.Cli/bin/Release/net10.0/noma" export --m1 "$1" --m2 "$2" --language c --out pair.h
}

exported_on_x64() {
  export_header "$@"
  gcc "${strict_c[@]}" -fsanitize=undefined -fno-sanitize-recover=all -I. "$root/tests/Export/check.c" -o check
  ./check
  clang "${strict_c[@]}" -fsyntax-only -I. "$root/tests/Export/check.c"
}

exported_on_arm32() {
  export_header "$@"
  arm-linux-gnueabi-gcc "${strict_c[@]}" -mfloat-abi=soft -static -I. "$root/tests/Export/check.c" -o check-arm
  qemu-arm check-arm
}

# A Cortex-M0 cannot divide and has no conditional move, so any division would be a call, and any choice a branch.
exported_for_cortex_m0() {
  export_header 4 2
  arm-linux-gnueabi-gcc "${strict_c[@]}" -mcpu=cortex-m0 -mthumb -ffreestanding -fno-pic -fno-stack-protector -I. -c "$root/tests/Export/bare.c"
  [ "$(arm-linux-gnueabi-nm --undefined-only bare.o)" = "" ]
  local branches='\sb(eq|ne|cs|cc|mi|pl|hi|ls|ge|lt|gt|le)\.n\s'
  arm-linux-gnueabi-objdump --disassemble=others bare.o | grep -E "$branches" >/dev/null
  [ "$(arm-linux-gnueabi-objdump --disassemble=detect bare.o | grep -cE "$branches|\sbl\s")" = 0 ]
}

check_export() {
  local pair
  for pair in "1 2" "4 1" "2 2" "4 2" "4 4" "2 8" "8 8" "128 2"; do
    check "exported C for (${pair/ /, })" exported_on_x64 $pair
  done
  for pair in "2 1" "4 2" "8 8"; do
    check "exported C for (${pair/ /, }) on 32-bit Arm under qemu" exported_on_arm32 $pair
  done
  check "exported C for a Cortex-M0 needs no library, and detects without a branch" exported_for_cortex_m0
}
