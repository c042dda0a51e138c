using System.CommandLine;
using Noma.Cli.Host;
using Noma.Cli.IO;
using Noma.Cli.Options;
using Noma.Cli.Reports;

namespace Noma.Cli.Figures;

internal sealed class FiguresCommand : ToolCommand
{
    private readonly Setting<string> _folder = new("--out", "folder", "Where the plots and CSV files go. It is made if it is missing.", Read.Path);

    public FiguresCommand()
        : base("figures", "Redraw the paper's four figures, and print the measured gains beside the claimed ones.", "--out figures") => Take(_folder);

    protected override void Run(ParseResult line, Format format, Terminal terminal)
    {
        string folder = _folder.Of(line);
        try
        {
            Directory.CreateDirectory(folder);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw _folder.Refuse($"cannot make the folder '{folder}': {failure.Message}");
        }

        (string, object?)[][] gains = [.. PaperFigures.Gains()];
        Save(("gains.csv", Report.Csv(gains)));
        terminal.WithProgress("Figures", progress =>
        {
            foreach ((int index, Panel panel) in new PaperFigures(terminal.Stop).Panels().Index())
            {
                Save((panel.Name + ".svg", panel.Svg), (panel.Name + ".csv", panel.Csv));
                progress((index + 1.0) / PaperFigures.PanelCount);
            }
        });
        Report.WriteAll(terminal.Output, format, gains);

        // Each panel is saved when it is done, so Ctrl-C keeps it.
        void Save(params (string Name, string Text)[] texts)
        {
            using var files = new OutputFiles();
            Array.ForEach(texts, text => files.WriteText(_folder.Name, Path.Combine(folder, text.Name), text.Text));
            files.Commit();
        }
    }
}
