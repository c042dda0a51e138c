using Noma.Radio;

namespace Noma.Cli.Bursts;

/// <summary>
/// The frames of a file that is made for looping. A frame sends for one slot, and then user 1 pauses for one slot and user 2 for two.
/// User 1's file has a number of frames that is no multiple of 3, and user 2's an odd number. So each loop moves a burst by whole slots
/// against the other user's frames, and of any two loops in a row, one finds it in that user's pause. That holds for any lengths and any offset.
/// </summary>
internal sealed class LoopPlan
{
    /// <summary>The bursts of a slot. More wastes less on the lead-in, and makes the shortest file longer.</summary>
    public const int Sent = 36;

    /// <summary>The bursts after a pause that an AGC or a carrier may take to settle. Each also comes later in another frame.</summary>
    public const int LeadIn = 12;

    /// <summary>A slot in bursts. One more keeps a burst clear of both its ends, and another is for the drift between the clocks.</summary>
    public const int Slot = Sent + 2;

    private readonly long _bursts;

    /// <summary>Plans some bursts of a user, with at least some of the bursts' samples of silence at each end of the file.</summary>
    public LoopPlan(User user, long bursts, double silence)
    {
        int slots = user == User.One ? 2 : 3;
        (_bursts, Pause) = (bursts, (slots * Slot) - Sent);
        long empty = (long)Math.Ceiling(Math.Max((2 * silence / BurstFormat.Samples) - Pause, 0) / (slots * Slot));
        Frames = (bursts + Sent - LeadIn - 1) / (Sent - LeadIn);
        Frames += (Frames + empty) % (5 - slots) == 0 ? 1 : 0;
        Ends = (Pause + (empty * slots * Slot)) / 2.0;
    }

    /// <summary>Gets the frames that hold bursts.</summary>
    public long Frames { get; }

    /// <summary>Gets the silence between two frames, in bursts.</summary>
    public int Pause { get; }

    /// <summary>Gets the silence at each end of the file, in bursts.</summary>
    public double Ends { get; }

    /// <summary>Gives the burst with which a frame starts. It goes on from there, and wraps at the payload's end.</summary>
    public long First(long frame) => frame * _bursts / Frames;
}
