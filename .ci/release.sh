# Release 1.0.0: what was built against it must run on today's runtime, and its packages are the baseline of today's.
release_commit=b00812e release_source=$scratch/release released=$scratch/released

# It sorts below today's $version, so NuGet takes today's runtime where a project needs both.
release_version=0.0.0-a.$(date +%s)

pack_release() {
  mkdir -p "$release_source" "$feed"
  git archive $release_commit | tar -x -C "$release_source"
  for project in Runtime Simulation; do
    dotnet pack "$release_source/src/Noma.$project" -c Release -o "$feed" -p:PackageVersion="$release_version" -p:RunAnalyzers=false
  done
}

build_on_release() {
  outside_copy tests/Release "$released"
  cd "$released"
  export NomaVersion=$release_version ReleaseSource=$release_source
  dotnet pack Library -o "$feed"
  dotnet build Program -c Release -o bin -p:CheckForOverflowUnderflow=false -p:RunAnalyzers=false
}

# Only the runtime is replaced. The program, its library and the release's 70 pairs stay as they were compiled.
run_on_today() {
  local runtime=$1 path=$2
  shift 2
  cp "$runtime/bin/Release/net10.0/Noma.Runtime.dll" "$released/bin"
  env "$@" "$released/bin/Released" "$path"
}

check_release() {
  check "pack release 1.0.0" pack_release
  check "build against release 1.0.0" build_on_release
  each_path "release 1.0.0's binaries" run_on_today src/Noma.Runtime
  tests "release 1.0.0's binaries on modelled Avx512" run_on_today tests/Noma.Modelled512 Avx512
}
