using Spectral.Kernels.Files.Hdf5;

namespace Spectral.Kernels.Files;

/// <summary>Finds a data set of an HDF5 file by its path, and reads it as an array, real or complex.</summary>
internal sealed class Hdf5File
{
    /// <summary>As in the HDF5 library, a path that takes more soft links than this leads nowhere.</summary>
    private const int MostSoftLinks = 16;

    private readonly Container file;

    /// <summary>The last link to another file that was met.</summary>
    private Link.External? external;

    private Hdf5File(Container file) => this.file = file;

    public static (string Tag, NumberArray Array) Read(InputFile file, int superblock, string? wanted)
    {
        try
        {
            var (tag, dataSet) = new Hdf5File(new(file, superblock)).Choose(wanted?.Trim('/'));
            return (tag, new StoredArray(dataSet, tag).Read());
        }
        catch (OutOfMemoryException error)
        {
            throw new InputException(
                $"{file.Name}: there is not enough memory for the array. Bin the samples, or save fewer times.",
                error
            );
        }
    }

    private (string Tag, ObjectHeader DataSet) Choose(string? tag)
    {
        if (tag is { Length: > 0 })
        {
            var named = Follow(file.Root, new Link.Soft(tag));
            if (named is { IsDataSet: true })
            {
                return (tag, named);
            }

            // A group with one data set may stand for it, as meson/meson_0 does for meson/meson_0/corr.
            var inside = named is null ? [] : DataSets(named, $"{tag}/");
            if (inside.Count > 0)
            {
                return inside[
                    inside.Count == 1 ? 0 : Tags.Choose(file.Name, inside.ConvertAll(entry => entry.Tag), tag)
                ];
            }

            RefuseIfElsewhere(inside);
        }

        var found = DataSets(file.Root, "");
        RefuseIfElsewhere(found);
        return found[Tags.Choose(file.Name, found.ConvertAll(entry => entry.Tag), tag)];
    }

    /// <summary>
    /// Links to other files are not followed: a result records the hash of each file that it rests on.
    /// </summary>
    private void RefuseIfElsewhere(List<(string, ObjectHeader)> found)
    {
        if (found.Count == 0 && external is not null)
        {
            throw file.Refusal(
                $"the data lie behind an external link, to {Wording.Quote(external.Path)} "
                    + $"in {Wording.Quote(external.File)}. Give that file."
            );
        }
    }

    /// <summary>The arrays below a group. Links may form a loop, so each group is entered once.</summary>
    private List<(string Tag, ObjectHeader DataSet)> DataSets(ObjectHeader top, string prefix)
    {
        List<(string, ObjectHeader)> found = [];
        HashSet<ObjectHeader> seen = [top];
        Queue<(string Prefix, ObjectHeader Group)> pending = new([(prefix, top)]);
        while (pending.TryDequeue(out var parent))
        {
            foreach (var (name, link) in parent.Group.Links.OrderBy(member => member.Key, StringComparer.Ordinal))
            {
                file.Spend(parent.Prefix.Length);
                var child = Follow(parent.Group, link);
                if (child is { IsDataSet: true } && StoredArray.MayBeNumbers(child))
                {
                    found.Add((parent.Prefix + name, child));
                }
                else if (child is { IsDataSet: false } && seen.Add(child))
                {
                    pending.Enqueue(($"{parent.Prefix}{name}/", child));
                }
            }
        }

        return found;
    }

    /// <summary>The object that a link in this group leads to, if it is in this file.</summary>
    private ObjectHeader? Follow(ObjectHeader group, Link? first)
    {
        var softLinks = 0;
        return Step(group, first);

        ObjectHeader? Step(ObjectHeader from, Link? link)
        {
            external = link as Link.External ?? external;
            if (link is not Link.Soft(var path) || softLinks++ > MostSoftLinks)
            {
                return link is Link.Hard(var address) ? file.Object(address) : null;
            }

            // The first path is the user's, or was counted when it was read.
            file.Spend(softLinks > 1 ? path.Length : 0);
            var at = path.StartsWith('/') ? file.Root : from;
            foreach (var name in path.Split('/').Where(name => name is not ("" or ".")))
            {
                at = at is null ? null : Step(at, at.Links.GetValueOrDefault(name));
            }

            return at;
        }
    }
}
