# The vector paths of x64: the variable that leaves each as the widest, and the processor flag that it needs.
paths=(Avx512 Avx2 Sse Scalar)
declare -A path_setting=([Avx512]=DOTNET_PreferredVectorBitWidth=512 [Avx2]=DOTNET_EnableAVX512=0 [Sse]=DOTNET_EnableAVX2=0 [Scalar]=DOTNET_EnableHWIntrinsic=0)
declare -A path_flag=([Avx512]=avx512bw [Avx2]=avx2 [Sse]=sse4_1 [Scalar]=fpu)

has_path() {
  grep -qw "${path_flag[$1]}" /proc/cpuinfo
}

widest_path() {
  for path in "${paths[@]}"; do
    if has_path "$path"; then echo "$path"; return; fi
  done
}

# Runs tests once for each path, with its name and its setting as the last arguments. A path that the processor lacks is skipped.
each_path() {
  local name=$1 path
  shift
  for path in "${paths[@]}"; do
    if has_path "$path"; then
      tests "$name on $path" "$@" "$path" "${path_setting[$path]}"
    else
      skip "$name on $path" "the processor lacks ${path_flag[$path]}"
    fi
  done
}
