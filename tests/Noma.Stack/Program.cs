// Measures the stack of every operation under NativeAOT, and holds it to the table of the page that the argument names.
using System.Globalization;
using System.Runtime.CompilerServices;
using Noma;
using Noma.Stack;

int[] sizes = [1, 2, 4, 8, 16];
(string Name, Action Call)[][] columns =
[
    [.. sizes.SelectMany(_ => sizes, (m1, m2) => new Split(m1, m2)).Where(Small.Serves).SelectMany(Operations.Of<Small>)],
    Operations.Of<Square>(Square.Split),
    Operations.Of<Lopsided>(Lopsided.Split),
];

Console.WriteLine($"Vector path: {Vectorization.Path}");
string[] page = File.ReadAllLines(args[0]);
List<bool> results = [];
foreach (string name in columns[0].Select(each => each.Name).Distinct())
{
    double[] measured = [.. columns.Select(column => column.Where(each => each.Name == name).Max(each => Depth(each.Call)) / 1024.0)];
    string[] stated = page.SingleOrDefault(line => line.StartsWith($"| {name} |", StringComparison.Ordinal))?.Split('|')[2..^1] ?? [];
    Console.WriteLine($"| {name} | {string.Join(" | ", measured.Select(each => $"{each:F1}"))} |");
    results.Add(stated.Length == measured.Length && measured.Zip(stated).All(cell => cell.Second == " – " || cell.First <= double.Parse(cell.Second, CultureInfo.InvariantCulture)));
}

// An overflow ends the process. A collection stops a thread with a signal, whose handler needs stack too.
Action[] calls = [.. columns[0].Where(each => each.Name != "`TwoUserDecoder`").Select(each => each.Call)];
Start(16).Join();
for (Thread thread = Start(24); thread.IsAlive;)
{
    GC.Collect();
}

Console.WriteLine($"{results.Count(passed => passed) + 2} passed, {results.Count(passed => !passed)} failed");
return results.All(passed => passed) ? 0 : 1;

Thread Start(int kilobytes)
{
    var thread = new Thread(() => Array.ForEach(calls, call => call()), kilobytes * 1024);
    thread.Start();
    return thread;
}

// Paints the stack below this frame, and finds how far down the call has spoilt it.
static unsafe int Depth(Action call)
{
    const int Painted = 256 * 1024;
    call();
    byte* bottom = Paint();
    call();
    int clean = 0;
    while (bottom[clean] == 0xA5)
    {
        clean++;
    }

    return Painted - clean;

    [MethodImpl(MethodImplOptions.NoInlining)]
    static byte* Paint()
    {
        byte* room = stackalloc byte[Painted];
        new Span<byte>(room, Painted).Fill(0xA5);
        return room;
    }
}

[NomaSizes(1, 2, 4, 8, 16)]
internal readonly partial struct Small;

[NomaPair(64, 64)]
internal readonly partial struct Square;

[NomaPair(256, 16)]
internal readonly partial struct Lopsided;
