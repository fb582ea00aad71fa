using Spectral.Kernels.Files.Results;

namespace Spectral.Kernels.Files;

/// <summary>A place for a result. An old file there is replaced only once the new one is whole, and never if it is an input.</summary>
public sealed class OutputFile
{
    private readonly string path;

    /// <summary>Checks the place at once, so that a mistake shows before a long scan and not after it.</summary>
    /// <param name="path">The file to write.</param>
    /// <param name="inputs">The files that must not be overwritten.</param>
    /// <exception cref="InputException">The file is one of the inputs, or cannot be written.</exception>
    public OutputFile(string path, IEnumerable<SourceFile> inputs)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        ArgumentNullException.ThrowIfNull(inputs);
        this.path = path;
        Guard(() => Check(inputs));
    }

    /// <summary>Writes the file. If the action throws, the old file stays as it was.</summary>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public void Write(Action<Stream> write)
    {
        ArgumentNullException.ThrowIfNull(write);
        Guard(() =>
        {
            if (!TryWriteInPlace(write))
            {
                Replace(Resolve(), write);
            }
        });
    }

    private static string DraftBeside(FileInfo file) =>
        Path.Combine(file.DirectoryName!, $".kernels-{Path.GetRandomFileName()}");

    private static void Replace(FileInfo file, Action<Stream> write)
    {
        var draft = DraftBeside(file);
        try
        {
            var nameless = NamelessFile.In(file.DirectoryName!);
            using (var stream = nameless ?? new FileStream(draft, FileMode.CreateNew, FileAccess.Write))
            {
                if (file.Exists && !OperatingSystem.IsWindows())
                {
                    File.SetUnixFileMode(stream.SafeFileHandle, file.UnixFileMode);
                }

                write(stream);
                stream.Flush(flushToDisk: true);
                if (nameless is not null)
                {
                    NamelessFile.Name(nameless, draft);
                }
            }

            File.Move(draft, file.FullName, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private void Check(IEnumerable<SourceFile> inputs)
    {
        if (Directory.Exists(path))
        {
            throw new InputException($"{path} is a folder. Name a file to write.");
        }

        var file = Resolve();
        if (file is { Exists: true, Length: > 0 })
        {
            // An input may have another name, through a link, a mount or letter case, so contents are compared.
            using var old = file.OpenRead();
            var hash = Sha256.Of(old);
            if (inputs.FirstOrDefault(input => input.Sha256 == hash) is { } input)
            {
                throw new InputException($"{path} is the input {input.Name}, or a copy of it. Name another file to write.");
            }
        }
        else if (File.Exists(path))
        {
            return;
        }

        if (!Directory.Exists(file.DirectoryName))
        {
            throw new InputException($"{path}: the folder {file.DirectoryName} does not exist. Create it, or name another.");
        }

        File.Create(DraftBeside(file), 1, FileOptions.DeleteOnClose).Dispose();
    }

    // Devices and pipes, such as /dev/null, must not be renamed over. .NET tells them only by their lack of length.
    private bool TryWriteInPlace(Action<Stream> write)
    {
        if (!File.Exists(path) || Resolve() is { Exists: true, Length: > 0 })
        {
            return false;
        }

        using var stream = new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        try
        {
            write(stream);
            return true;
        }
        catch when (stream is { CanSeek: true, Length: > 0 })
        {
            stream.SetLength(0);
            throw;
        }
    }

    private FileInfo Resolve()
    {
        var file = new FileInfo(path);
        return file.LinkTarget is null ? file : new(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }

    private void Guard(Action action)
    {
        try
        {
            action();
        }
        catch (UnauthorizedAccessException error)
        {
            throw new InputException($"{path}: there is no permission to write there. Name another file.", error);
        }
        catch (IOException error)
        {
            throw new InputException($"{path} cannot be written. {error.Message}", error);
        }
        catch (ArgumentOutOfRangeException error) when (error.Message.Contains("file length", StringComparison.Ordinal))
        {
            // This is how .NET reports EFBIG.
            throw new InputException($"{path} would be larger than a file may be here. Raise ulimit -f, or write fewer rows.", error);
        }
    }
}
