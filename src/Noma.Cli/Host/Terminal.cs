using Spectre.Console;

namespace Noma.Cli.Host;

/// <summary>The standard streams. Results go to <see cref="Output"/>, and all else to <see cref="Error"/>.</summary>
internal sealed record Terminal(TextWriter Output, TextWriter Error, Func<Stream> OpenInput, bool OutputIsScreen, bool ErrorIsScreen, CancellationToken Stop)
{
    /// <summary>Gets standard output as bytes.</summary>
    public Func<Stream> OpenOutput { get; init; } = Console.OpenStandardOutput;

    public bool HasWarned { get; private set; }

    public void Warn(string message)
    {
        HasWarned = true;
        Error.WriteLine($"noma: warning: {OneLine(message)}");
    }

    public void Fail(string message) => Error.WriteLine($"noma: {OneLine(message)}");

    /// <summary>Runs work that reports its share done, from 0 to 1, and shows a bar if someone is watching.</summary>
    public void WithProgress(string title, Action<Action<double>> work) => WithStatus(() => title, work);

    /// <summary>Does the same under a title that changes. It is asked for a few times a second, on the thread that reports.</summary>
    public void WithStatus(Func<string> title, Action<Action<double>> work)
    {
        if (!ErrorIsScreen)
        {
            work(_ => { });
            return;
        }

        AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(Error) })
            .Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new ElapsedTimeColumn())
            .Start(context =>
            {
                ProgressTask bar = context.AddTask(Markup.Escape(title()), maxValue: 1);
                long due = 0;
                work(share =>
                {
                    if (Environment.TickCount64 >= due)
                    {
                        (bar.Description, due) = (Markup.Escape(title()), Environment.TickCount64 + 200);
                    }

                    bar.IsIndeterminate = double.IsNaN(share);
                    bar.Value = double.IsNaN(share) ? 0 : share;
                });
            });
    }

    // Messages quote files and arguments, which must not break the line, drive the terminal or flood it.
    private static string OneLine(string message) =>
        string.Concat((message.Length > 2000 ? $"{message[..200]} … {message[^200..]}" : message).Select(letter => char.IsControl(letter) ? ' ' : letter));
}
