// Prints the three tables of conditions in docs/bursts.md. It needs Debian's gnuradio and python3-scipy.
// The arguments are air.py's seeds, of which hardware.py gets a tenth, and a folder in which air.py's recordings are kept for the next run.
using System.Globalization;
using Noma.Conditions;

int seeds = args.Length > 0 ? int.Parse(args[0], CultureInfo.InvariantCulture) : 100;
DirectoryInfo scratch = Directory.CreateTempSubdirectory();
var air = new AirTable(seeds, args.Length > 1 ? Directory.CreateDirectory(args[1]) : scratch);
foreach (string line in GapTable.Lines().Append("").Concat(new HardwareTable(Math.Max(seeds / 10, 1), scratch).Lines()).Append("").Concat(air.Lines()))
{
    Console.WriteLine(line);
}

scratch.Delete(recursive: true);
