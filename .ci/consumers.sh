# Ways of depending on the packages that differ from the usual one. Each gets a project of its own, outside the checkout.

# Makes a project and enters its folder. The arguments are its name, its properties and its items.
new_project() {
  mkdir -p "$outside/$1"
  cd "$outside/$1"
  export NomaVersion=$version
  local items=${3-'<ItemGroup><PackageReference Include="NomaCodegen" Version="$(NomaVersion)" /></ItemGroup>'}
  echo "<Project Sdk=\"Microsoft.NET.Sdk\"><PropertyGroup><OutputType>Exe</OutputType><ImplicitUsings>enable</ImplicitUsings>$2</PropertyGroup>$items</Project>" >"$1.csproj"
}

# Prints a page's first block in a language.
first_block() {
  awk -v fence='```'"$2" '$0 == fence { on = 1; next } on && /^```/ { exit } on' "$root/$1"
}

# Runs a page's first program with one package alone.
page_program() {
  new_project "Page$(basename "$2" .md)" '' "<ItemGroup><PackageReference Include=\"$1\" Version=\"$version\" /></ItemGroup>"
  first_block "$2" csharp >Program.cs
  dotnet run >output.txt || { cat output.txt; false; }
  grep -F "// prints $(head -n 1 output.txt)" Program.cs
}

released_samples() {
  local samples=$scratch/release-$1/samples
  for sample in Telemetry PilotLoop CodedOfdm Firmware SharedLibrary; do
    new_project "Old$sample${1//./}" \
      "<AllowUnsafeBlocks>true</AllowUnsafeBlocks><OutputType>$([ $sample = SharedLibrary ] && echo Library || echo Exe)</OutputType><RunAnalyzers>false</RunAnalyzers><NoWarn>CS1591</NoWarn>" \
      '<ItemGroup><PackageReference Include="NomaCodegen.Radio" Version="$(NomaVersion)" /></ItemGroup>'
    cp "$samples/$sample"/*.cs "$samples"/Shared/*.cs .
    dotnet build
  done
}

# The page's setting must serve both processors, and must mend the scalar code of a build for size.
aot_settings() {
  new_project Small '<PublishAot>true</PublishAot><OptimizationPreference>Size</OptimizationPreference>'
  echo 'Console.WriteLine(Noma.Vectorization.Path);' >Program.cs
  dotnet publish -tl:on -o out | tee publish.txt
  grep -q 'scalar code only' publish.txt
  [ "$(out/Small)" = Scalar ]
  dotnet publish -p:IlcInstructionSet=x86-64-v2 -o out
  [ "$(out/Small)" = Sse ]

  new_project Both "$(first_block docs/native-aot.md xml | grep -v PropertyGroup)"
  [ "$(dotnet msbuild -getProperty:IlcInstructionSet)" = x86-64-v3 ]
  [ "$(dotnet msbuild -getProperty:IlcInstructionSet -p:RuntimeIdentifier=linux-arm64)" = "" ]
}

old_framework() {
  new_project Old '<TargetFramework>net8.0</TargetFramework><OutputType>Library</OutputType>'
  dotnet restore >restore.txt || true
  grep NU1202 restore.txt
  grep net10.0 restore.txt
}

strict_library() {
  new_project Strict '<OutputType>Library</OutputType><NoWarn>RS0016</NoWarn>' \
    "<ItemGroup><PackageReference Include=\"NomaCodegen\" Version=\"$version\" />$(grep -o '<PackageVersion[^>]*PublicApiAnalyzers[^>]*>' "$root/Directory.Packages.props" | sed s/PackageVersion/PackageReference/)</ItemGroup>"
  echo '#nullable enable' | tee PublicAPI.Shipped.txt >PublicAPI.Unshipped.txt
  cp ../Library/Uplink.cs .
  echo '[assembly: CLSCompliant(true)]' >Assembly.cs
  dotnet build
}

from_checkout() {
  new_project Checkout '' "$(first_block docs/building.md xml | sed "s#\.\./NomaCodegen#$root#")"
  first_block README.md csharp >Program.cs
  dotnet build -c Release -p:BuildProjectReferences=false

  new_project RuntimeOnly '' "<ItemGroup><ProjectReference Include=\"$root/src/Noma.Runtime/Noma.Runtime.csproj\" /></ItemGroup>"
  first_block README.md csharp >Program.cs
  dotnet build -c Release -p:BuildProjectReferences=false >build.txt || true
  grep 'NOMA101.*Checkout.targets' build.txt
}

check_consumers() {
  for page in :README.md :docs/api.md .Nr:docs/nr.md .Radio:docs/radio-library.md .Simulation:docs/simulation.md; do
    check "the first program of ${page#*:}" page_program "NomaCodegen${page%:*}" "${page#*:}"
  done
  for release in "${releases[@]}"; do
    check "release $release's samples on today's packages" released_samples "$release"
  done
  check "NativeAOT settings and their notice" aot_settings
  check "an older framework is refused by NuGet" old_framework
  check "a CLS-compliant library with API analyzers" strict_library
  check "a project that uses the checkout" from_checkout
}
