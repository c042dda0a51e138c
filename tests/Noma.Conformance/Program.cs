using Noma;
using Noma.Conformance;

// The checks that the unit tests run, as a program that NativeAOT can compile. The argument is the expected path.
Console.WriteLine($"Vector path: {Vectorization.Path}");
if (args is [string expected] && expected != Vectorization.Path.ToString())
{
    Console.WriteLine($"Expected the path {expected}.\n0 passed, 1 failed");
    return 1;
}

int passed = 0;
int failed = 0;
Parallel.ForEach(Checks.Cases, job =>
{
    try
    {
        Checks.All[job.Check](job.Split);
        Interlocked.Increment(ref passed);
    }
    catch (MismatchException mismatch)
    {
        Console.WriteLine($"{job.Check} {job.Split}: {mismatch.Message}");
        Interlocked.Increment(ref failed);
    }
});
Console.WriteLine($"{passed} passed, {failed} failed");
return failed == 0 ? 0 : 1;
