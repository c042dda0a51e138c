# The releases: what was built against each must run on today's libraries, and the last one's packages are the baseline of today's.
releases=(1.0.0 1.1.0 1.2.0)
declare -A release_commit=([1.0.0]=b00812e [1.1.0]=3abdb14 [1.2.0]=8e6ae95)
declare -A release_projects=([1.0.0]="Runtime Simulation" [1.1.0]="Runtime Simulation Radio" [1.2.0]="Runtime Simulation Radio")
stamp=$(date +%s)

# A release's version in the feed. It sorts below today's $version, so NuGet takes today's runtime where a project needs both.
release_version() {
  echo "0.0.0-a.$1.$stamp"
}

pack_release() {
  local source=$scratch/release-$1
  mkdir -p "$source" "$feed"
  git archive "${release_commit[$1]}" | tar -x -C "$source"
  for project in ${release_projects[$1]}; do
    dotnet pack "$source/src/Noma.$project" -c Release -o "$feed" -p:PackageVersion="$(release_version "$1")" -p:RunAnalyzers=false
  done
}

build_on_release() {
  outside_copy tests/Release "$scratch/released-$1"
  cd "$scratch/released-$1"
  NomaVersion=$(release_version "$1")
  export NomaVersion ReleaseSource=$scratch/release-$1
  dotnet pack Library -o "$feed"
  dotnet build Program -c Release -o bin -p:CheckForOverflowUnderflow=false -p:RunAnalyzers=false
  if [[ ${release_projects[$1]} = *Radio* ]]; then
    dotnet build Radio -c Release -o radio -p:CheckForOverflowUnderflow=false -p:RunAnalyzers=false
  fi
}

# Only the runtime is replaced. The program, its library and the release's 70 pairs stay as they were compiled.
run_on_today() {
  local bin=$scratch/released-$1/bin runtime=$2 path=$3
  shift 3
  cp "$runtime/bin/Release/net10.0/Noma.Runtime.dll" "$bin"
  env DOTNET_TieredPGO=0 "$@" "$bin/Noma.Conformance" "$path"
}

run_on_todays_radio() {
  local bin=$scratch/released-$1/radio
  cp src/Noma.Radio/bin/Release/net10.0/Noma.{Radio,Runtime}.dll "$bin"
  "$bin/ReleasedRadio"
}

check_releases() {
  for release in "${releases[@]}"; do
    check "pack release $release" pack_release "$release"
    check "build against release $release" build_on_release "$release"
    each_path "release $release's binaries" run_on_today "$release" src/Noma.Runtime
    if ! has_path Avx512; then
      tests "release $release's binaries on modelled Avx512" run_on_today "$release" tests/Noma.Modelled512 Avx512
    fi
    if [[ ${release_projects[$release]} = *Radio* ]]; then
      tests "release $release's binaries on today's radio library" run_on_todays_radio "$release"
    fi
  done
}
