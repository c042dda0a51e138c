using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Noma.Cli.Plots;

/// <summary>One plot in the tool's style: a white ground, a light grid and the legend outside.</summary>
internal sealed class Chart
{
    // The palette of Okabe and Ito, which reads with any colour vision.
    private static readonly OxyColor[] Colours = [.. "#0072B2 #D55E00 #009E73 #CC79A7 #E69F00 #56B4E9 #000000".Split(' ').Select(OxyColor.Parse)];
    private static readonly MarkerType[] Markers = [MarkerType.Circle, MarkerType.Square, MarkerType.Triangle, MarkerType.Diamond];

    private readonly PlotModel _model;

    public Chart(string title, string subtitle, Axis x, Axis y)
    {
        _model = new()
        {
            Title = title,
            Subtitle = subtitle,
            TitleFontSize = 15,
            SubtitleFontSize = 12,
            DefaultFont = "Helvetica, Arial, sans-serif",
            DefaultFontSize = 13,
            Background = OxyColors.White,
            Culture = CultureInfo.InvariantCulture,
            Padding = new(12, 12, 28, 12),
        };
        (x.Position, y.Position) = (AxisPosition.Bottom, AxisPosition.Left);
        foreach (Axis axis in new[] { x, y })
        {
            (axis.MajorGridlineStyle, axis.MajorGridlineColor, axis.AxisTitleDistance) = (LineStyle.Solid, OxyColor.FromRgb(225, 225, 225), 10);
            _model.Axes.Add(axis);
        }

        _model.Legends.Add(new Legend { LegendPlacement = LegendPlacement.Outside, LegendPosition = LegendPosition.RightTop, LegendSymbolLength = 28, LegendLineSpacing = 4 });
    }

    public static Axis Linear(string title, double least = double.NaN, double most = double.NaN) => new LinearAxis { Title = title, Minimum = least, Maximum = most };

    /// <summary>Makes a log axis that spans whole decades around some values.</summary>
    public static Axis Decades(string title, IEnumerable<double> values)
    {
        double[] logs = [.. values.Where(value => value > 0).Select(Math.Log10).DefaultIfEmpty(0)];
        double top = Math.Ceiling(logs.Max());
        return new LogarithmicAxis
        {
            Title = title,
            Minimum = 0.999 * Math.Pow(10, Math.Clamp(Math.Floor(logs.Min()), top - 15, top - 1)),
            Maximum = Math.Pow(10, top),
            LabelFormatter = value => value is > 0.005 and < 5000 ? Invariant($"{value:G3}") : Invariant($"{value:0e0}"),
        };
    }

    /// <summary>Makes a log axis with a tick at each power of two.</summary>
    public static Axis Octaves(string title) => new LogarithmicAxis { Title = title, Base = 2, MinimumPadding = 0.1, MaximumPadding = 0.1 };

    /// <summary>Places charts side by side in one SVG.</summary>
    public static string Row(int width, int height, params Chart[] charts)
    {
        IEnumerable<string> panels = charts.Select((chart, index) => Invariant($"<g transform=\"translate({index * width})\">\n{chart.Render(width, height, false)}\n</g>\n"));
        return Invariant($"<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width * charts.Length}\" height=\"{height}\">\n{string.Concat(panels)}</svg>\n");
    }

    /// <summary>Adds a curve. Markers show where it was measured, and are left off when there would be too many.</summary>
    public Chart Line(string title, IEnumerable<(double X, double Y)> points, int colour, bool dashed = false, bool markers = true)
    {
        var series = new LineSeries { Title = title, Color = Colour(colour), MarkerFill = Colour(colour), MarkerSize = 3.5, StrokeThickness = 1.8, LineStyle = dashed ? LineStyle.Dash : LineStyle.Solid };
        series.Points.AddRange(points.Select(point => new DataPoint(point.X, point.Y)));
        series.MarkerType = markers && series.Points.Count <= 60 ? Markers[colour % Markers.Length] : MarkerType.None;
        _model.Series.Add(series);
        return this;
    }

    public Chart Dots(string? title, IEnumerable<(double X, double Y)> points, int colour, double size, MarkerType marker = MarkerType.Circle)
    {
        var series = new ScatterSeries { Title = title, MarkerType = marker, MarkerSize = size, MarkerFill = Colour(colour), MarkerStroke = Colour(colour), MarkerStrokeThickness = marker == MarkerType.Plus ? 1.2 : 0 };
        series.Points.AddRange(points.Select(point => new ScatterPoint(point.X, point.Y)));
        _model.Series.Add(series);
        return this;
    }

    /// <summary>Gives both axes the same scale and moves the legend below, as a constellation needs.</summary>
    public Chart Square()
    {
        _model.PlotType = PlotType.Cartesian;
        return LegendBelow();
    }

    public Chart LegendBelow()
    {
        (_model.Legends[0].LegendPosition, _model.Legends[0].LegendOrientation, _model.Legends[0].LegendItemSpacing) = (LegendPosition.BottomCenter, LegendOrientation.Horizontal, 30);
        return this;
    }

    public string ToSvg(int width = 820, int height = 500) => Render(width, height, true);

    private static OxyColor Colour(int index) => Colours[index % Colours.Length];

    private string Render(int width, int height, bool isDocument)
    {
        // The workaround places text without dominant-baseline, which only browsers know.
        var exporter = new SvgExporter { Width = width, Height = height, IsDocument = isDocument, UseVerticalTextAlignmentWorkaround = true, TextMeasurer = new RoomyText() };
        string svg = exporter.ExportToString(_model).TrimStart('\uFEFF').ReplaceLineEndings("\n");

        // A viewer snaps crisp edges to pixels, which can drop a side of a thin frame in a scaled picture.
        svg = svg.Replace("fill:none;stroke:black;stroke-width:1\" shape-rendering=\"crispEdges\"", "fill:none;stroke:black;stroke-width:1\"");

        // Each chart numbers its clip paths from 1, so those of one file are told apart by the title.
        string id = string.Concat(_model.Title.Where(char.IsAsciiLetterOrDigit));
        return isDocument ? svg : svg[svg.IndexOf("<svg", StringComparison.Ordinal)..].Replace("\"clipPath", $"\"{id}").Replace("#clipPath", $"#{id}");
    }
}
