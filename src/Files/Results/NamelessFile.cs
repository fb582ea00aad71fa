using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Spectral.Kernels.Files.Results;

/// <summary>Linux's O_TMPFILE: a file that has no name until it is given one, and so vanishes however the process ends.</summary>
internal static class NamelessFile
{
    // From fcntl.h.
    private const int WriteOnly = 0x1, CloseOnExec = 0x80000, Nameless = 0x400000, WorkingFolder = -100, FollowLink = 0x400;
    private const int AnyoneMayReadAndWrite = 0b110_110_110;
    private const string OpenFiles = "/proc/self/fd";

    // O_TMPFILE includes O_DIRECTORY, whose value depends on the processor.
    private static int? FolderFlag => RuntimeInformation.ProcessArchitecture switch
    {
        Architecture.X64 => 0x10000,
        Architecture.Arm64 => 0x4000,
        _ => null,
    };

    /// <summary>A new file; null where the system or the folder's file system has none such.</summary>
    public static FileStream? In(string folder)
    {
        if (!OperatingSystem.IsLinux() || FolderFlag is not { } flag || !Directory.Exists(OpenFiles))
        {
            return null;
        }

        var number = open(CText(folder), Nameless | flag | WriteOnly | CloseOnExec, AnyoneMayReadAndWrite);
        return number < 0 ? null : new(new SafeFileHandle(number, ownsHandle: true), FileAccess.Write);
    }

    /// <summary>Gives the file a name that is not yet taken.</summary>
    public static void Name(FileStream file, string path)
    {
        if (linkat(WorkingFolder, CText($"{OpenFiles}/{file.SafeFileHandle.DangerousGetHandle()}"), WorkingFolder, CText(path), FollowLink) != 0)
        {
            throw new IOException(Marshal.GetLastPInvokeErrorMessage());
        }
    }

    private static byte[] CText(string text) => Encoding.UTF8.GetBytes(text + '\0');

    [DllImport("libc")]
    private static extern int open(byte[] path, int flags, int mode);

    [DllImport("libc", SetLastError = true)]
    private static extern int linkat(int oldFolder, byte[] oldPath, int newFolder, byte[] newPath, int flags);
}
