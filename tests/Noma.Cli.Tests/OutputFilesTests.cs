using Noma.Cli.IO;

namespace Noma.Cli.Tests;

public sealed class OutputFilesTests : ToolTest
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Outputs_are_put_in_place_all_together_or_not_at_all(bool lastFails)
    {
        File.WriteAllText(In("old"), "before");
        using (var files = new OutputFiles())
        {
            Array.ForEach(["old", "new", "last"], name => files.WriteText("--out", In(name), "after"));
            if (lastFails)
            {
                Directory.CreateDirectory(In("last"));
                Assert.Contains("last' in place", Assert.Throws<RefusalException>(files.Commit).Message);
            }
            else
            {
                files.Commit();
            }
        }

        Assert.Equal(lastFails ? ["old before"] : ["last after", "new after", "old after"], Directory.GetFiles(Folder).Order().Select(file => $"{Path.GetFileName(file)} {File.ReadAllText(file)}"));
    }

    [Fact]
    public void The_null_device_takes_both_outputs()
    {
        File.Copy(TestData.Capture("adc.sigmf-data"), In("rec"));
        string nothing = OperatingSystem.IsWindows() ? "NUL" : "/dev/null";
        Assert.Equal(1020, (int)Succeeds($"detect ~/rec --datatype ci16_le --m1 4 --m2 4 --distance 498 --coarse 1 --out1 {nothing} --out2 {nothing} --format json").Json["bytes1"]!);
    }
}
