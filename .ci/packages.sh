# The packages, used from a folder outside the checkout.
feed=$scratch/feed outside=$scratch/outside

# A version of its own keeps these builds apart from any package of the real version in the NuGet cache.
version=0.0.0-ci.$(date +%s)

# Copies projects out of the checkout, to where they see the feed and none of the checkout's settings.
outside_copy() {
  cp -r "$1" "$2"
  cp global.json "$2"
  cp tests/Packages/Outside.props "$2/Directory.Build.props"
  echo "<configuration><packageSources><add key=\"feed\" value=\"$feed\" /></packageSources></configuration>" >"$2/nuget.config"
}

pack() {
  # Each release was validated against the one before it, so the last is the only baseline needed.
  dotnet pack -c Release --no-build -o "$feed" -p:PackageVersion="$version" -p:BaselineFeed="$feed" -p:BaselineVersion="$(release_version "${releases[-1]}")"
  [ "$(ls "$feed"/*."$version".nupkg | wc -l)" = 5 ]
  outside_copy tests/Packages "$outside"
}

# A library declares a pair and is packed. A third project uses that package, and declares a pair of its own.
consumer_jit() {
  cd "$outside"
  export NomaVersion=$version ReleaseVersion=$(release_version 1.0.0)
  dotnet pack Library -o "$feed"
  dotnet run --project Consumer
}

consumer_aot() {
  cd "$outside"
  export NomaVersion=$version ReleaseVersion=$(release_version 1.0.0)
  dotnet publish Consumer -p:PublishAot=true -warnaserror -o native | tee publish.txt
  grep -q 'NOMA100.*IlcInstructionSet' publish.txt
  native/Consumer
}

tool() {
  cd "$outside"
  dotnet tool install NomaCodegen.Cli --version "$version" --tool-path bin
  PATH=$PWD/bin:$PATH
  noma design --m1 4 --m2 8 --h1 0.8+0.3j --h2 0.1-0.2j --plot design.svg --format csv | grep ',0.033773'
  noma farey --m1 4 --m2 8 --plot farey.svg --format csv | grep '^0/1,1/7,'
  noma ber --m1 8 --m2 8 --path-gain1 2 --path-gain2 2 --snr 40 --format csv | grep ',40,0.0022'
  noma figures --out figures --format csv | grep ',42.15,'
  for table in figures/*.csv; do cmp <(head -n 1 "$table") <(head -n 1 "$root/docs/$table"); done
  noma modulate --m1 4 --m2 2 --h1 1 --h2 0.4j --in1 "$root/README.md" --in2 "$root/LICENSE" --snr 40 --out uplink
  noma detect uplink.sigmf-meta --out1 one --out2 two
  cmp one "$root/README.md"
  cmp two "$root/LICENSE"
  noma send --user 2 --m1 4 --m2 2 --in "$root/README.md" --datatype ci8 --out bursts
  noma receive - --datatype ci8 --m1 4 --m2 2 --out2 two <bursts.sigmf-data
  cmp two "$root/README.md"
}

# A real signal keeps the finished point and its plot, also when it arrives twice, as it does under timeout.
signals() {
  cd "$outside"
  for signal in INT TERM HUP; do
    local status=0 tries=0
    env --default-signal bin/noma ber --m1 4 --m2 4 --method simulate --snr 10,200 --max-symbols 1e11 --format csv --plot $signal.svg >$signal.csv &
    until grep -s ',10,' $signal.csv || [ $((++tries)) = 600 ]; do sleep 0.1; done
    kill -$signal $!
    sleep 0.005
    kill -$signal $! || true
    wait $! || status=$?
    [ $status = 130 ]
    grep -q NOMA $signal.svg
  done

  # The reader of standard output leaves while a table is still being measured.
  status=0
  timeout 20 bin/noma ber --m1 4 --m2 4 --method simulate --snr 200 --max-symbols 1e11 | true || status=${PIPESTATUS[0]}
  [ $status = 141 ]
}

# Files that the shell has opened survive, and a write past the size limit leaves one line and no file.
shell_files() {
  mkdir "$outside/shell" && cd "$outside/shell"
  local noma=../bin/noma
  cp "$root/LICENSE" k.sigmf-data
  $noma send --user 1 --m1 4 --in - --out k <k.sigmf-data 2>errors || grep 'is also an input' errors
  $noma detect ../uplink --out1 /dev/stdout 2>errors >>k.sigmf-data || grep 'file behind /dev/stdout' errors
  $noma detect ../uplink --out1 /dev/fd/3 2>errors 3>>k.sigmf-data || grep 'is an open file' errors
  cmp k.sigmf-data "$root/LICENSE"
  (ulimit -c 0 -f 16; DOTNET_EnableWriteXorExecute=0 exec $noma send --user 1 --m1 4 --in k.sigmf-data --out large 2>errors) || [ $? = 1 ]
  grep 'size limit' errors
  [ "$(ls -A | wc -l)" = 2 ]
}

forget_packages() {
  local cache
  cache=$(dotnet nuget locals global-packages --list | sed 's/^global-packages: //')
  rm -rf "$cache"/{nomacodegen*,radiolibrary,releasedlibrary}/{"$version",0.0.0-a.*."$stamp"}
}

check_packages() {
  check "pack, validated against release ${releases[-1]}" pack
  check "package consumers under the JIT" consumer_jit
  check "package consumers as NativeAOT" consumer_aot
  check "packed tool" tool
  check "signals to the packed tool" signals
  check "the packed tool and the shell's files" shell_files
  check_consumers
  forget_packages
}
