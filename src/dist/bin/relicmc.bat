@echo off
rem Runs relicmc. RELICMC_OPTS passes options to Java, such as -Xmx8g.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
"%JAVA%" -XX:+UseParallelGC %RELICMC_OPTS% -jar "%~dp0..\lib\relicmc.jar" %*
exit /b %ERRORLEVEL%
