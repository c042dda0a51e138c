namespace Noma.Generators.Model;

/// <summary>Two sizes, as bits per axis. Users are numbered 1 and 2.</summary>
internal readonly record struct Pair(int Bits1, int Bits2)
{
    public const int MostBits = 8;
    public const int MostSumBits = 12;

    public int M1 => 1 << Bits1;

    public int M2 => 1 << Bits2;

    /// <summary>Gets the bits per axis of the sum.</summary>
    public int Bits => Bits1 + Bits2;

    /// <summary>Gets the levels per axis of the sum.</summary>
    public int M => 1 << Bits;

    public bool HasSilentUser => Bits1 == 0 || Bits2 == 0;

    /// <summary>Gets the users who are not silent.</summary>
    public IEnumerable<int> Users => Bits1 == 0 ? [2] : Bits2 == 0 ? [1] : [1, 2];

    /// <summary>Gets every pair with this sum, by rising M1.</summary>
    public IEnumerable<Pair> Splits
    {
        get
        {
            int bits = Bits;
            return Enumerable.Range(0, bits + 1).Select(bits1 => new Pair(bits1, bits - bits1));
        }
    }

    /// <summary>Lists the allowed pairs of a set of sizes, which is given as their sum.</summary>
    public static IEnumerable<Pair> Among(int sizeSet) =>
        from bits1 in Enumerable.Range(0, MostBits + 1)
        from bits2 in Enumerable.Range(0, MostBits + 1)
        where ((sizeSet >> bits1) & (sizeSet >> bits2) & 1) == 1 && bits1 + bits2 is > 0 and <= MostSumBits
        select new Pair(bits1, bits2);

    public int BitsOf(int user) => user == 1 ? Bits1 : Bits2;

    /// <summary>Finds where a user's index starts within a level of the sum: the coarse user has the high bits.</summary>
    public int ShiftOf(int user, int coarse) => user == coarse ? BitsOf(3 - user) : 0;

    /// <summary>Takes a user's index out of a level of the sum.</summary>
    public int IndexOf(int user, int coarse, int level) => (level >> ShiftOf(user, coarse)) & ((1 << BitsOf(user)) - 1);

    /// <summary>Finds the place of a user's bit among the LLRs of an axis, which has user 1's first.</summary>
    public int SlotOf(int user, int bit) => user == 1 ? bit : Bits1 + bit;

    /// <summary>Lists the bits of an axis from the top of the level down.</summary>
    public IEnumerable<SumBit> SumBits(int coarse)
    {
        Pair pair = this;
        return from user in Users.OrderBy(user => user != coarse)
               from bit in Enumerable.Range(0, pair.BitsOf(user))
               select new SumBit(user, bit, pair.SlotOf(user, bit), pair.ShiftOf(user, coarse) + pair.BitsOf(user) - 1 - bit);
    }

    /// <summary>Finds the value of a bit at a level of the sum.</summary>
    public int ValueOf(SumBit bit, int coarse, int level) => (Pam.Label(IndexOf(bit.User, coarse, level), 1 << BitsOf(bit.User)) >> (BitsOf(bit.User) - 1 - bit.Place)) & 1;
}
