# NativeAOT: the samples, and the conformance checks on default x64 and on Arm64.

# Publishes a project into the scratch folder. Warnings are errors, those of trimming and AOT too.
publish() {
  local project=$1 name=$2
  shift 2
  dotnet publish "$project" -c Release -o "$scratch/$name" "$@"
}

firmware() {
  publish samples/Firmware firmware
  "$scratch/firmware/Firmware"

  # The same project with an empty program is the baseline for size.
  mkdir -p "$scratch/empty-source"
  cp samples/Firmware/Firmware.csproj global.json "$scratch/empty-source"
  echo 'System.Console.WriteLine("Hello");' >"$scratch/empty-source/Program.cs"
  echo '<Project><PropertyGroup><TargetFramework>net10.0</TargetFramework><OutputType>Exe</OutputType></PropertyGroup></Project>' >"$scratch/empty-source/Directory.Build.props"
  publish "$scratch/empty-source" empty -p:InvariantGlobalization=true
  local extra=$(($(stat -c %s "$scratch/firmware/Firmware") - $(stat -c %s "$scratch/empty/Firmware")))
  echo "The link adds $extra bytes."
  [ "$extra" -le 150000 ]

  # The symbols show what was compiled: the pair in use, and neither the spare pair nor the soft demappers.
  nm "$scratch/firmware/Firmware.dbg" >"$scratch/symbols.txt"
  grep -q 'DetectPass.*Kernels4x4' "$scratch/symbols.txt"
  [ "$(grep -cE 'Kernels16x16|LlrPass|BytePass|Joint' "$scratch/symbols.txt")" = 0 ]
}

shared_library() {
  local out=$scratch/library captures=tests/data/captures
  publish samples/SharedLibrary library --use-current-runtime
  cc -std=c11 -Wall -Wextra -Werror samples/SharedLibrary/decode.c -L"$out" -luplink -Wl,-rpath,"$out" -o "$out/decode"
  "$out/decode" $captures/telemetry.sigmf-data >"$out/decoded"
  cat $captures/telemetry.nearest1 $captures/telemetry.nearest2 | cmp - "$out/decoded"
}

# The widest vectors take the most stack. The program holds the 26 pairs that it declares, and no others.
stack() {
  publish tests/Noma.Stack stack -p:Native=true -p:IlcInstructionSet="x86-64-$(has_path Avx512 && echo v4 || echo v3)"
  nm "$scratch/stack/Noma.Stack.dbg" >"$scratch/symbols.txt"
  [ "$(grep -oE 'Kernels[0-9]+x[0-9]+' "$scratch/symbols.txt" | sort -u | wc -l)" = 26 ]
  "$scratch/stack/Noma.Stack" docs/native-aot.md
}

conformance_x64() {
  publish tests/Noma.Conformance x64 -p:Native=true
  NOMA_PAIRS=all "$scratch/x64/Noma.Conformance" Sse
}

publish_arm64() {
  publish tests/Noma.Conformance arm64 -p:Native=true -p:NativePairs="$slow_pairs" -r linux-arm64 -p:CppCompilerAndLinker=clang -p:ObjCopyName=aarch64-linux-gnu-objcopy
}

# Emulation is slow, so it takes what the steps between start_arm64 and check_native leave idle.
start_arm64() {
  check "publish for Arm64" publish_arm64
  NOMA_PAIRS=$slow_pairs nice -n 19 qemu-aarch64 -L /usr/aarch64-linux-gnu "$scratch/arm64/Noma.Conformance" Neon >"$scratch/arm64.log" 2>&1 &
  emulating=$!
}

check_native() {
  check "firmware sample as NativeAOT, and its size" firmware
  check "shared library from C" shared_library
  tests "stack under NativeAOT" stack
  tests "conformance as default x64 NativeAOT" conformance_x64
  wait $emulating
  tests "conformance as Arm64 NativeAOT under qemu" replay $? "$scratch/arm64.log"
}
